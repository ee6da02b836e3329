using QuakePipeline.Ingest;

namespace QuakePipeline.Engine;

/// <summary><c>exceedance</c>: the distribution of each total in each earthquake, weighted by how often that happens.</summary>
/// <param name="Path">Null where a hazard curve stands in for the sources.</param>
internal sealed record ExceedancePlan(
    RupturePath? Path,
    DamagePath Damage,
    Summation Totals,
    ConvolutionSettings Convolution,
    ExceedanceSettings Settings) : IAnalysisPlan
{
    /// <summary>Assets this close to the first count as one site.</summary>
    private const double OneSiteKm = 0.25;

    public static IAnalysisPlan Read(StudyMap settings, InputChoice inputs)
    {
        var ownsEarthquakes = inputs.Overrides(InputKind.Sources) || inputs.Overrides(InputKind.Catalog);
        var byCurves = inputs.Has(InputKind.HazardCurves) && !ownsEarthquakes
            && (inputs.Overrides(InputKind.HazardCurves) || !(inputs.Has(InputKind.Sources) || inputs.Has(InputKind.Catalog)));
        inputs.Allow(byCurves ? [InputKind.HazardCurves] : []);
        return new ExceedancePlan(
            byCurves ? null : RupturePath.Read(settings, inputs),
            DamagePath.Read(settings, inputs),
            Summation.Read(settings, inputs),
            byCurves ? new() : ReadConvolution(settings, inputs),
            settings.Fill<ExceedanceSettings>());
    }

    public static ConvolutionSettings ReadConvolution(StudyMap settings, InputChoice inputs)
    {
        var convolution = settings.Fill<ConvolutionSettings>();
        if (convolution.Correlation != Correlation.Sampled && (convolution.Samples ?? convolution.Seed) is not null)
        {
            inputs.Refuse("gives samples or a seed, and samples nothing", "Add correlation: sampled, or remove them.");
        }

        return convolution;
    }

    public async Task RunAsync(AnalysisContext context)
    {
        var exposure = await Exposure.OfAsync(context);
        var ledger = new Ledger(context, exposure);
        var damage = Path is null
            ? await OverCurveAsync(context, exposure, ledger)
            : await OverRupturesAsync(context, Path, exposure, ledger);
        if (damage.Measures is [{ Kind: MeasureKind.Mmi }])
        {
            var everything = Summation.Everything(exposure, ledger);
            await context.CallAsync((ILossStage stage) => stage.LifeLoss(
                exposure.Shards.Select(shard => shard.Assets).InTurn(), damage.Models.InTurn(), everything, Totals.Losses));
        }
    }

    private async Task<ShardDamage> OverRupturesAsync(AnalysisContext context, RupturePath path, Exposure exposure, Ledger ledger)
    {
        var damage = await Damage.RunAsync(context, exposure, ledger, await path.OfferAsync(context));
        Damage.NoteMedianShaking(context, path.GroundMotion.Truncation == 0);
        var (ruptures, rates) = await path.CutAsync(context, await path.SourcesAsync(context), exposure, damage.Measures);
        var distributions = await Totals.RunAsync(context, exposure, ledger, task => context.CallAsync(
            (IConvolutionStage stage) => stage.SumOverRuptures(
                task.Assets.InTurn(), task.Pick(damage.Models).InTurn(), ruptures.Input, task.Job, Convolution)));
        await context.CallAsync(
            (ILossStage stage) => stage.Exceedance(distributions.Inputs(), ruptures.Value.Bins, rates.Input, Settings));
        return damage;
    }

    private async Task<ShardDamage> OverCurveAsync(AnalysisContext context, Exposure exposure, Ledger ledger)
    {
        RequireOneSite(await exposure.LoadAssetsAsync(context));
        var supply = await CurveSupply.OfAsync(context);
        var damage = await Damage.RunAsync(context, exposure, ledger, supply.Offer);
        var curves = await context.EachAsync(exposure.Shards, async shard =>
            ledger.Enter(shard, await supply.Tie(shard, damage.Measures)));
        var distributions = await Totals.RunAsync(context, exposure, ledger, task => context.CallAsync(
            (IConvolutionStage stage) => stage.SumOverCurve(
                task.Assets.InTurn(), task.Pick(damage.Models).InTurn(), task.Pick(curves).Inputs(), task.Job)));
        await context.CallAsync((ILossStage stage) => stage.Exceedance(distributions.Inputs(), null, null, Settings));
        return damage;
    }

    private static void RequireOneSite(AssetBatch[] shards)
    {
        var assets = shards.SelectMany(shard => shard.Ids.Zip(shard.Locations, (id, place) => (Id: id, Place: place))).ToList();
        if (assets is [var first, ..]
            && assets.MaxBy(asset => asset.Place.DistanceKm(first.Place)) is var far
            && far.Place.DistanceKm(first.Place) is > OneSiteKm and var km)
        {
            throw new InputException(
                "Hazard curves can stand in for sources only when all assets share one site, "
                + $"and {first.Id} and {far.Id} are {km:0.#} km apart. "
                + "Curves do not tell which sites shake together, and the total of one earthquake depends on just that.",
                "Give sources or a catalog with a ground-motion model, or use annual-risk, whose averages need only curves.");
        }
    }
}
