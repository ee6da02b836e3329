namespace QuakePipeline.Convolution;

/// <summary>The built-in convolution stage. docs/methods/convolution.md explains how its parts fit together.</summary>
public sealed class ConvolutionStage : IConvolutionStage
{
    /// <summary>A scenario's region with more assets is condensed (<see cref="ScenarioSiting"/>).</summary>
    private const int MostAssetsApart = 2000;

    public string Name => "convolution";

    public string Version => "1";

    /// <summary>What one task's tables may take: an eighth of the machine's memory, as several tasks run at once.</summary>
    internal long TableBytes { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 8;

    /// <summary>Under ruptures, a region with more assets is condensed (<see cref="SitingByCell"/>).</summary>
    internal int MostAssetsInPlace { get; init; } = 50_000;

    /// <summary>What a condensed region keeps to, as far as its cells may grow.</summary>
    internal int MostCases { get; init; } = 200_000;

    public DamageEstimates OverCurves(SiteCurves hazard, DamageModel damage) => new RiskIntegral(hazard, damage).Integrate();

    public CollapseEstimates Collapse(
        DesignMotions hazard, DamageModel damage, CollapseSettings settings, SensitivitySettings sensitivity) =>
        new CollapseIntegral(hazard, damage, settings).Estimate(sensitivity);

    public DamageEstimates OverShaking(
        AssetBatch assets,
        ScenarioShaking shaking,
        DamageModel damage,
        ComponentDependence components) => ScenarioDamage.Of(assets, shaking, damage, components);

    public ConditionalDistributions SumInScenario(
        IReadOnlyList<AssetBatch> assets,
        IReadOnlyList<DamageModel> damage,
        IReadOnlyList<ScenarioShaking> shaking,
        ConvolutionJob job,
        ConvolutionSettings settings,
        ComponentDependence components)
    {
        using var cache = new TableCache(TableBytes);
        var models = new OutcomeModels(job.Measure, shaking[0].Truncation, countsUndamaged: true, components, cache);
        var stock = new Stock(assets, damage, job, models, keepsEveryOutcome: settings.Exhaustive);
        var mayCondense = settings is { Exhaustive: false, Correlation: not Correlation.Sampled };
        ScenarioSiting SitingOf(RegionMembers members) => new(shaking, mayCondense && members.Assets.Length > MostAssetsApart);
        return EachRegion(job, stock, SitingOf, (region, portfolio, siting) =>
        {
            var mixture = new ScenarioMixture(portfolio, siting, shaking, settings, cache).Build(job.Peers);
            return Mixer.Mix(region, mixture, job.Peers, isScenario: true);
        });
    }

    public ConditionalDistributions SumOverRuptures(
        IReadOnlyList<AssetBatch> assets,
        IReadOnlyList<DamageModel> damage,
        RuptureSet ruptures,
        ConvolutionJob job,
        ConvolutionSettings settings)
    {
        using var cache = new TableCache(TableBytes);
        var models = new OutcomeModels(job.Measure, ruptures.Truncation, countsUndamaged: false, ComponentDependence.Tied, cache);
        var stock = new Stock(assets, damage, job, models, keepsEveryOutcome: settings.Exhaustive);
        var tables = new MotionTables(ruptures);
        var doubts = new List<Notice>();

        // The differences within a large cell are added to its buildings' own scatter, so they must have some.
        bool MayCoarsen() => settings.Correlation != Correlation.Sampled && tables.AlwaysScatterWithin;
        ISiting SitingOf(RegionMembers members) => members.Assets.Length > MostAssetsInPlace && !settings.Exhaustive
            ? new SitingByCell(MayCoarsen() ? MostCases : int.MaxValue)
            : new SitingByPlace();
        var distributions = EachRegion(job, stock, SitingOf, (region, portfolio, _) =>
        {
            var shaking = new RuptureShaking(portfolio, tables, settings, cache);
            var mixture = RuptureMixture.Of(shaking, settings, byDistance: region == RegionKey.All, job.Peers);
            doubts.AddRange(region == RegionKey.All ? shaking.Doubts() : []);
            doubts.AddRange([.. portfolio.Assumptions.Except(doubts)]);
            return Mixer.Mix(region, mixture, job.Peers, isScenario: false);
        });
        return distributions with { Notices = [.. doubts] };
    }

    public ConditionalDistributions SumOverCurve(
        IReadOnlyList<AssetBatch> assets, IReadOnlyList<DamageModel> damage, IReadOnlyList<SiteCurves> curves, ConvolutionJob job)
    {
        var (batch, asset) = (job.Regions[0].Batches[0], job.Regions[0].Assets[0]);
        var lead = damage[batch].Responses[damage[batch].ResponseOfAsset[asset]!.Value].Measures()[0];
        var along = new CurveMixture(curves, batch, asset, lead);
        using var cache = new TableCache(TableBytes);
        var models = new OutcomeModels(job.Measure, truncation: null, countsUndamaged: false, ComponentDependence.Tied, cache);
        var stock = new Stock(assets, damage, job, models, keepsEveryOutcome: false);
        var doubts = new List<Notice>();
        var distributions = EachRegion(job, stock, _ => new SitingByPlace(), (region, portfolio, _) =>
        {
            var responder = new Responder(portfolio, cache, grain: null);
            var distribution = Mixer.Mix(region, along.Build(responder), job.Peers, isScenario: false);
            doubts.AddRange(region == RegionKey.All ? along.Doubts(responder, distribution) : []);
            return distribution;
        });
        return distributions with { CurveBins = along.Bins(), Notices = [.. doubts] };
    }

    /// <summary>
    /// A region whose amounts are unknown has no distribution, and one with nothing to lose needs no convolution.
    /// </summary>
    private static ConditionalDistributions EachRegion<TSiting>(
        ConvolutionJob job,
        Stock stock,
        Func<RegionMembers, TSiting> sitingOf,
        Func<RegionKey, Portfolio, TSiting, RegionDistribution> convolve)
        where TSiting : class, ISiting
    {
        TSiting[] sitings = [.. job.Regions.Select(sitingOf)];
        var distributions =
            from gathered in stock.Gather(sitings).Index()
            let region = job.Regions[gathered.Index].Region
            let portfolio = gathered.Item
            where portfolio is not null
            select portfolio.Bound > 0
                ? convolve(region, portfolio, sitings[gathered.Index])
                : new(region, [0], 1, portfolio.Exposed, "exact", 0, 1, []);
        return new(job.Measure, [.. distributions]);
    }
}
