using QuakePipeline.Ingest;

namespace QuakePipeline.Engine;

/// <summary><c>scenario</c>: one earthquake, from a map of its shaking or from a ground-motion model.</summary>
/// <param name="Earthquake">With <paramref name="GroundMotion"/>; both null where a map gives the shaking.</param>
internal sealed record ScenarioPlan(
    Earthquake? Earthquake,
    GroundMotionSettings? GroundMotion,
    DamagePath Damage,
    Summation Totals,
    ConvolutionSettings Convolution,
    ScenarioSettings Settings) : IAnalysisPlan
{
    public static IAnalysisPlan Read(StudyMap settings, InputChoice inputs)
    {
        var isModelled = settings.Take("earthquake") is not null;
        if (!isModelled && !inputs.Has(InputKind.Shaking))
        {
            inputs.Refuse(
                "needs the input shaking, or an earthquake",
                "Add a ShakeMap or a shaking file under inputs, or earthquake: {magnitude, lon, lat, depth-km}.");
        }

        inputs.Allow(isModelled ? [] : [InputKind.Shaking]);
        return new ScenarioPlan(
            settings.Take<Earthquake>("earthquake"),
            isModelled ? RupturePath.ReadGroundMotion(settings, inputs) : null,
            DamagePath.Read(settings, inputs),
            Summation.Read(settings, inputs, new RiskMeasure("damaged", Quantity.Count, "ds1")),
            ExceedancePlan.ReadConvolution(settings, inputs),
            settings.Fill<ScenarioSettings>());
    }

    public async Task RunAsync(AnalysisContext context)
    {
        var joining = Exposure.OfAsync(context);
        var offering = Task.Run(() => Earthquake is null ? FromMapAsync(context) : FromModelAsync(context));
        await Task.WhenAll(joining, offering);
        var (exposure, (offer, shake)) = (await joining, await offering);
        var ledger = new Ledger(context, exposure);
        var damage = await Damage.RunAsync(context, exposure, ledger, offer with { IsScenario = true, Notices = [] });

        var shaking = await context.EachAsync(exposure.Shards, async shard =>
            ledger.Enter(shard, await shake(shard, damage.Measures)));
        await ledger.CheckLimitAsync();

        // The totals only compute, and the assets' rows mostly wait for the database, so the two run side by side.
        var convolving = Totals.RunAsync(context, exposure, ledger, task => context.CallAsync(
            (IConvolutionStage stage) => stage.SumInScenario(
                task.Assets.InTurn(), task.Pick(damage.Models).InTurn(), task.Pick(shaking).InTurn(), task.Job, Convolution,
                Settings.Components)));
        var summing = context.EachAsync(exposure.Shards, async shard =>
        {
            var (model, field) = (damage[shard], shaking[shard.Number]);
            var estimates = await context.CallAsync((IConvolutionStage stage) =>
                stage.OverShaking(shard.Assets.Input, field.Input, model.Input, Settings.Components));
            var losses = await context.CallAsync(
                (ILossStage stage) => stage.ScenarioLosses(
                    shard.Assets.Input, model.Input, estimates.Input, shard.Groupings.Input, Totals.Losses),
                shard.Number);
            return losses.Value.Sums;
        });

        await Task.WhenAll(summing, convolving);
        var (sums, distributions) = (await summing, await convolving);
        await context.CallAsync((ILossStage stage) => stage.ScenarioTotals(sums, distributions.Inputs(), Settings));
    }

    private async Task<(ShakingOffer, Func<Shard, IntensityMeasure[], Task<Loaded<ScenarioShaking>>>)> FromMapAsync(
        AnalysisContext context)
    {
        var input = context.Analysis.InputsOf(InputKind.Shaking)[0];
        var (map, settings) = (await context.LoadAsync(context.Dataset<ShakingMap>(input)), (ShakingMapSettings)input.Settings!);
        var layers = map.Value.Layers;
        Damage.NoteMedianShaking(
            context,
            settings.Sigma is null or 0 && layers.All(layer => (layer.Within ?? layer.Between ?? layer.Total) is null));
        return (
            new([.. layers.Select(layer => layer.Measure)])
            {
                InterpolatesPeriods = true,
                KnowsMagnitude = map.Value.Magnitude is not null,
            },
            (shard, measures) =>
                context.CallAsync((IHazardStage stage) => stage.ShakeByMap(shard.Assets.Input, map.Input, settings, measures)));
    }

    private async Task<(ShakingOffer, Func<Shard, IntensityMeasure[], Task<Loaded<ScenarioShaking>>>)> FromModelAsync(
        AnalysisContext context)
    {
        Damage.NoteMedianShaking(context, GroundMotion!.Truncation == 0);
        return ((await context.CallAsync((IHazardStage stage) => stage.Offer(GroundMotion))).Value, (shard, measures) =>
            context.CallAsync(
                (IHazardStage stage) => stage.ShakeByEarthquake(shard.Assets.Input, Earthquake!, GroundMotion, measures)));
    }
}
