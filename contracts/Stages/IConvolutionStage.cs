using System.ComponentModel.DataAnnotations;

namespace QuakePipeline.Contracts;

/// <summary>The fourth stage: damage given shaking, integrated over the shaking and summed over the buildings.</summary>
/// <remarks>A long list of batches is fetched an item at a time, so read it in order and from one thread, or copy it.</remarks>
public interface IConvolutionStage : IStage
{
    /// <summary>The risk integral: the annual rate at which each asset reaches each limit state.</summary>
    DamageEstimates OverCurves(SiteCurves hazard, DamageModel damage);

    /// <summary>Collapse at each asset's design motion and over its curve, and again with each parameter varied.</summary>
    CollapseEstimates Collapse(
        DesignMotions hazard, DamageModel damage, CollapseSettings settings, SensitivitySettings sensitivity);

    /// <summary>
    /// The probability that each asset reaches each limit state in one earthquake, and the variance of its loss.
    /// </summary>
    DamageEstimates OverShaking(AssetBatch assets, ScenarioShaking shaking, DamageModel damage, ComponentDependence components);

    /// <summary>The distribution of a total in one earthquake.</summary>
    ConditionalDistributions SumInScenario(
        IReadOnlyList<AssetBatch> assets,
        IReadOnlyList<DamageModel> damage,
        IReadOnlyList<ScenarioShaking> shaking,
        ConvolutionJob job,
        ConvolutionSettings settings,
        ComponentDependence components);

    /// <summary>The distribution of a total, given an earthquake of each bin.</summary>
    ConditionalDistributions SumOverRuptures(
        IReadOnlyList<AssetBatch> assets,
        IReadOnlyList<DamageModel> damage,
        RuptureSet ruptures,
        ConvolutionJob job,
        ConvolutionSettings settings);

    /// <summary>The distribution of a total along a hazard curve, for assets that share one site and so shake as one.</summary>
    ConditionalDistributions SumOverCurve(
        IReadOnlyList<AssetBatch> assets,
        IReadOnlyList<DamageModel> damage,
        IReadOnlyList<SiteCurves> curves,
        ConvolutionJob job);
}

/// <summary>How the within-event scatter of shaking ties buildings together. The between-event term always does.</summary>
public enum Correlation
{
    /// <summary>The region's average spatial correlation moves into the term that all its buildings share.</summary>
    SharedTerm,

    /// <summary>Each building's within-event scatter is its own.</summary>
    None,

    /// <summary>Seeded, spatially correlated fields are drawn, and the buildings convolved given each.</summary>
    Sampled,
}

public enum ComponentDependence
{
    /// <summary>A building's components feel the same shaking, and are of the same class.</summary>
    Tied,

    /// <summary>Each component is a building of its own, as in equation 22 of Chang and Song 2006.</summary>
    Independent,
}

public sealed record ConvolutionSettings
{
    public Correlation Correlation { get; init; }

    /// <summary>
    /// Whether Vs30 varies in large patches, which lengthens the correlation at short periods (Jayaram and Baker 2009).
    /// </summary>
    public bool Vs30Clustering { get; init; }

    /// <summary>Fields to draw for each rupture. Null suits it to the number of ruptures.</summary>
    [Range(8, 100_000)]
    public int? Samples { get; init; }

    public int? Seed { get; init; }

    /// <summary>Convolves every rupture and building at every value of the shared term, however long that takes.</summary>
    public bool Exhaustive { get; init; }
}
