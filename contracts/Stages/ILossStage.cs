using System.ComponentModel.DataAnnotations;

namespace QuakePipeline.Contracts;

/// <summary>The fifth stage: damage priced, totalled and laid out as result tables.</summary>
public interface ILossStage : IStage
{
    /// <summary>The <c>assets</c> and <c>sensitivity</c> rows of one batch in a collapse screening.</summary>
    ScreenedBatch Scores(
        AssetBatch assets, DesignMotions hazard, DamageModel damage, CollapseEstimates collapse, Grouping[] groupings,
        ScoreSettings settings, SensitivitySettings sensitivity);

    /// <summary>
    /// The <c>ranking</c>, <c>screening</c> and <c>tornado</c> of a collapse screening, from every batch in order.
    /// </summary>
    Results Ranking(IReadOnlyList<ScreenedBatch> batches, SensitivitySettings sensitivity);

    /// <summary>The <c>costs</c> and <c>policies</c> rows of one batch in a life-cycle analysis.</summary>
    /// <param name="damage">As the buildings stand, then under each option that changes their fragility.</param>
    /// <param name="rates">For each of those, over the curves or else for each class of earthquakes.</param>
    CostedBatch LifeCycleCosts(
        AssetBatch assets, IReadOnlyList<DamageModel> damage, IReadOnlyList<DamageEstimates> rates, Grouping[] groupings,
        EarthquakeTable earthquakes, LifeCycleSettings settings);

    /// <summary>The totals of each option, and what a budget buys, from every batch in order.</summary>
    Results LifeCycleTotals(IReadOnlyList<RegionSums> subtotals, IReadOnlyList<Offers> offers, LifeCycleSettings settings);

    /// <summary>The <c>assets</c> rows of one batch in an annual-risk analysis, and its share of each total.</summary>
    Subtotals AnnualLosses(
        AssetBatch assets,
        DamageModel damage,
        DamageEstimates rates,
        Grouping[] groupings,
        LossSettings settings);

    /// <summary>The <c>totals</c> of an annual-risk analysis, from the subtotals of every batch in order.</summary>
    Results AnnualTotals(IReadOnlyList<RegionSums> subtotals);

    /// <summary>The <c>assets</c> rows of one batch in a scenario, and its share of each total.</summary>
    Subtotals ScenarioLosses(
        AssetBatch assets,
        DamageModel damage,
        DamageEstimates probabilities,
        Grouping[] groupings,
        LossSettings settings);

    /// <summary>A scenario's totals, distributions and quantiles.</summary>
    Results ScenarioTotals(
        IReadOnlyList<RegionSums> subtotals,
        IReadOnlyList<ConditionalDistributions> distributions,
        ScenarioSettings settings);

    /// <summary>
    /// Weights what earthquakes do by how often they happen: exceedance curves, return periods and what drives them.
    /// </summary>
    /// <param name="bins">Null, as are the rates, where the distributions carry the bins of a hazard curve.</param>
    Results Exceedance(
        IReadOnlyList<ConditionalDistributions> distributions,
        MagnitudeBin[]? bins,
        BinRates? rates,
        ExceedanceSettings settings);

    /// <summary>Expected life-loss ratios and deaths by class and whole intensity, for fragilities in MMI.</summary>
    /// <remarks>The lists are to be read in order, as those of <see cref="IConvolutionStage"/> are.</remarks>
    Results LifeLoss(
        IReadOnlyList<AssetBatch> assets,
        IReadOnlyList<DamageModel> damage,
        RegionMembers modelled,
        LossSettings settings);
}

/// <summary>A batch's rows, and its share of the totals.</summary>
public sealed record Subtotals(RegionSums Sums) : StageOutput;

/// <summary>Figures that add up over assets, by region.</summary>
/// <param name="Values">Every measure of the first region, then those of the next. Null is known for no asset.</param>
public sealed record RegionSums(RegionKey[] Regions, string[] Measures, double?[] Values);

public enum TimeOfDay
{
    Night,
    Day,
}

public sealed record LossSettings
{
    /// <summary>Whose presence the measure <c>deaths</c> assumes.</summary>
    public TimeOfDay TimeOfDay { get; init; }
}

public enum DistributionForm
{
    Convolved,

    /// <summary>A lognormal fitted to the mean and variance of loss (Chang and Song 2006, equations 25 to 28).</summary>
    Lognormal,
}

public sealed record ScenarioSettings
{
    public DistributionForm Distribution { get; init; }

    public ComponentDependence Components { get; init; }
}

public sealed record ExceedanceSettings : IValidatableObject
{
    /// <summary>In years.</summary>
    public double[] ReturnPeriods { get; init; } = [10, 25, 50, 100, 250, 475, 500, 1000, 2475, 2500, 5000, 10_000];

    /// <summary>
    /// Thresholds, by measure, whose sources, magnitudes and distances are wanted beside those of 475 and 2,475 years.
    /// </summary>
    public IReadOnlyDictionary<string, double[]> Drivers { get; init; } = new Dictionary<string, double[]>();

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
        ReturnPeriods.Concat(Drivers.Values.SelectMany(thresholds => thresholds)).Any(value => value <= 0)
            ? [new("Return periods and the thresholds of drivers must be above 0.")]
            : [];
}
