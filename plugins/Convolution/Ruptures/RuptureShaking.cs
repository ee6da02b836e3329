using System.Runtime.CompilerServices;
using QuakePipeline.Numerics;

namespace QuakePipeline.Convolution;

/// <summary>One place and magnitude, and one field of within-event scatter if that is sampled.</summary>
internal readonly record struct Rupture(Place Place, RuptureKind Kind, double[]? Scatter);

/// <summary>How a set of ruptures shakes one portfolio.</summary>
/// <remarks>
/// A rupture's shared term moves every site by the same amount, which is what lets ruptures be compared along it. Each site keeps
/// the rest of its variance as its own, so its total is exactly the model's.
/// </remarks>
internal sealed class RuptureShaking
{
    /// <summary>The root-mean-square radius beyond which one earthquake harms only part of a region.</summary>
    private const double WidestKm = 75;

    private readonly bool isAveraged;
    private readonly UnitVector[] places;

    /// <summary>The points that stand for each wide site; null for the others.</summary>
    private readonly UnitVector[]?[] outlines;

    private readonly Between[] grounds;
    private readonly double[] loadings;

    public RuptureShaking(Portfolio portfolio, MotionTables tables, ConvolutionSettings settings, TableCache cache)
    {
        var ruptures = tables.Ruptures;
        (Portfolio, Tree, Tables, Cache) = (portfolio, SiteTree.Of(portfolio, one => one.Model.Frailty), tables, cache);
        Term = new(ruptures.Truncation);
        places = Array.ConvertAll(portfolio.Sites, site => UnitVector.Of(site.Location));
        outlines = [.. portfolio.Sites.Select((site, i) => site.IsWide ? new Cluster(Tree, [i]).Points : null)];
        grounds = Array.ConvertAll(portfolio.Sites, site => Tables.Ground(Tables.LogVs30(site.Vs30)));
        Count = ruptures.Families.Sum(family => (double)family.Shares.Length * family.Kinds.Length);
        HasScatter = ruptures.Attenuations.SelectMany(a => a.Layers)
            .Any(layer => layer.Between.Concat(layer.Within).Any(sigma => sigma > 0));

        var correlation = new SpatialCorrelation(Tree, settings.Vs30Clustering);
        if (settings.Correlation == Correlation.Sampled && HasScatter)
        {
            var samples = settings.Samples ?? (int)Math.Clamp(100_000 / Count, 8, 2000);
            Sampling = new(Tree, correlation, samples, settings.Seed, Term.Reach, perReplicate: 1024);
        }

        isAveraged = settings.Correlation == Correlation.SharedTerm && HasScatter;
        AverageCorrelation = isAveraged ? correlation.Average() : 0;
        loadings = [.. ruptures.Attenuations.Select((_, attenuation) => LoadingOf(attenuation, AverageCorrelation))];
    }

    public Portfolio Portfolio { get; }

    public RuptureSet Ruptures => Tables.Ruptures;

    public SiteTree Tree { get; }

    public MotionTables Tables { get; }

    public TableCache Cache { get; }

    public SharedTerm Term { get; }

    public Sampling? Sampling { get; }

    /// <summary>The number of ruptures.</summary>
    public double Count { get; }

    public bool HasScatter { get; }

    public double AverageCorrelation { get; }

    /// <summary>The standard deviation of the term that a rupture's sites share.</summary>
    public double Loading(RuptureKind kind) => loadings[kind.Attenuation];

    public double Magnitude(RuptureKind kind) => Ruptures.Bins[kind.Bin].Magnitude;

    /// <summary>A place's ruptures, each with its replicate and its share of its bin.</summary>
    /// <param name="number">The place's number, by which places take turns with the sampled fields.</param>
    public IEnumerable<(Rupture Rupture, int Replicate, double Weight)> At(Place place, int number) =>
        Sampling is not { } sampling
            ? place.Family.Kinds.Select(kind => (new Rupture(place, kind, null), 0, place.Share * kind.Weight))
            : from kind in place.Family.Kinds
              from replicate in Enumerable.Range(0, Sampling.Replicates)
              from sample in Enumerable.Range(0, sampling.Samples)
              let turn = (number + 37L * kind.Bin) * sampling.Samples + sample
              select (
                  new Rupture(place, kind, sampling.Field(replicate, turn)),
                  replicate,
                  place.Share * kind.Weight * sampling.Weight);

    /// <summary>The lead's mean and the regime, from a place's shaking in a signature's measures.</summary>
    /// <param name="cluster">The place's number in the sampled fields, if there are any.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Resolve(Signature signature, ReadOnlySpan<Motion> motions, in Rupture rupture, int cluster, out Regime regime)
    {
        var (lead, loading) = (motions[0], Loading(rupture.Kind));
        var sampled = rupture.Scatter is null ? 0 : lead.Within;
        regime = signature.RegimeOf(motions, loading * loading + sampled * sampled, Magnitude(rupture.Kind));
        return lead.Mean + sampled * (rupture.Scatter?[cluster] ?? 0);
    }

    /// <summary>Whether one average correlation can serve every rupture.</summary>
    public IEnumerable<Notice> Doubts()
    {
        if (isAveraged && Tree.Whole.RadiusKm > WidestKm)
        {
            yield return Notice.Warning(
                "wide-inventory",
                "The inventory is wider than one earthquake's damage, so its average correlation is less than that of the "
                + "buildings struck, and rare totals of the whole may be understated. Compare correlation: sampled.");
        }
    }

    /// <summary>One site of a footprint.</summary>
    public (double Mean, Regime Regime) AtSite(Rupture rupture, int site)
    {
        var signature = Portfolio.Sites[site].Signature;
        var distance = rupture.Place.Locate(places[site], Ruptures.Attenuations[rupture.Kind.Attenuation].Distance);
        var layers = Tables.LayersOf(rupture.Kind.Attenuation, signature);
        var motions = Array.ConvertAll(layers, layer => layer.Read(grounds[site], distance));
        return (Resolve(signature, motions, rupture, Sampling?.ClusterOfSite[site] ?? 0, out var regime), regime);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Footprint FootprintOf(Rupture rupture)
    {
        var kind = Ruptures.Attenuations[rupture.Kind.Attenuation].Distance;
        var footprint = new Footprint(places.Length);
        footprint.Loadings.Fill(Loading(rupture.Kind));
        Span<Motion> motions = stackalloc Motion[Regime.MostMeasures];
        (Signature? Signature, MotionTable[] Layers) reading = (null, []);
        for (var i = 0; i < places.Length; i++)
        {
            var signature = Portfolio.Sites[i].Signature;
            if (reading.Signature != signature)
            {
                reading = (signature, Tables.LayersOf(rupture.Kind.Attenuation, signature));
            }

            var spread = Read(i, rupture.Place, kind, reading.Layers, motions);
            ref var regime = ref footprint.Regimes[i];
            footprint.Means[i] = Resolve(signature, motions, rupture, Sampling?.ClusterOfSite[i] ?? 0, out regime);
            if (spread > 0 && regime.Variance > 0)
            {
                regime = regime with { Variance = regime.Variance + spread };
            }
        }

        return footprint;
    }

    /// <summary>The largest earthquake at the nearest of some places.</summary>
    public Footprint Strongest(List<Place> candidates)
    {
        var nearest = candidates.MinBy(place => place.DistanceKm(Tree.Whole.Centre))!;
        return FootprintOf(new(nearest, nearest.Family.Kinds[^1], Scatter: null));
    }

    /// <summary>A site's shaking, which for a wide one is the average over its points.</summary>
    /// <returns>The variance of the lead measure's mean among them.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Read(int site, Place place, DistanceKind kind, MotionTable[] layers, Span<Motion> motions)
    {
        if (outlines[site] is { } points)
        {
            Between To(int point) => place.Locate(points[point], kind);
            return MotionTable.Average(layers, grounds[site], [To(0), To(1), To(2), To(3)], motions);
        }

        var distance = place.Locate(places[site], kind);
        for (var m = 0; m < layers.Length; m++)
        {
            motions[m] = layers[m].Read(grounds[site], distance);
        }

        return 0;
    }

    /// <summary>
    /// The between-event variance and the correlated share of the within-event one, but no more than any site has in all.
    /// </summary>
    private double LoadingOf(int attenuation, double correlation)
    {
        var (shared, most) = (0.0, double.PositiveInfinity);
        foreach (var root in Tree.Roots)
        {
            var layer = Tables.LayersOf(attenuation, Portfolio.Sites[root.Sites[0]].Signature)[0];
            var (least, ground) = (double.PositiveInfinity, grounds[root.Sites[0]]);
            for (var d = 0; d < layer.Distances; d++)
            {
                var (_, between, within) = layer.Read(ground, new(d, 0));
                least = Math.Min(least, between * between + correlation * within * within);
                most = Math.Min(most, between * between + (Sampling is null ? within * within : 0));
            }

            shared += root.Weight / Tree.Whole.Weight * least;
        }

        return Math.Sqrt(Math.Min(shared, most));
    }
}
