using System.Runtime.CompilerServices;
using QuakePipeline.Numerics;

namespace QuakePipeline.Hazard;

/// <summary>One site's curve, and the ground that it is for.</summary>
internal sealed record Curve(double[] Levels, double[] Rates, double Vs30);

internal enum TieKind
{
    /// <summary>On a site, or between the nodes of a grid.</summary>
    Covered,
    Nearest,

    /// <summary>The set names no place.</summary>
    Everywhere,
    TooFar,
}

/// <summary>How a place reads a set of curves.</summary>
/// <param name="DistanceKm">To the nearest of the corners.</param>
internal sealed record Tie(CurveField Field, TieKind Kind, Corner[] Corners, double DistanceKm);

/// <summary>One set of hazard curves, as a function of place.</summary>
internal sealed class CurveField
{
    /// <summary>A place within a metre of a site is on it.</summary>
    private const double SamePlaceKm = 0.001;

    /// <summary>Every shard asks for the lattice of the same sites. It is kept for as long as they are.</summary>
    private static readonly ConditionalWeakTable<Location[], SiteLattice?> Lattices = [];

    private readonly Lazy<SiteLattice?> lattice;
    private readonly Lazy<NearestPlaces> nearest;

    public CurveField(HazardCurveSet set, CurveSettings settings)
    {
        (Set, Settings) = (set, settings);

        // Curves for unlike ground are not samples of one smooth field.
        var isUnlike = set.Vs30 is [var first, ..] all && all.AsSpan().ContainsAnyExcept(first);
        lattice = new(() => isUnlike ? null : Lattices.GetValue(set.Sites, SiteLattice.Of));
        nearest = new(() => new NearestPlaces(set.Sites));
    }

    public HazardCurveSet Set { get; }

    public CurveSettings Settings { get; }

    public bool IsGrid => lattice.Value is not null;

    public bool StatesVs30 => Settings.Vs30 is not null || Set.Vs30 is [_, ..];

    /// <param name="vs30">Picks among sites that share a place.</param>
    public Tie TieTo(Location place, double? vs30)
    {
        if (Set.Sites.Length == 0)
        {
            return new Tie(this, TieKind.Everywhere, [new Corner(0, 1)], 0);
        }

        if (lattice.Value?.Around(place) is not { } corners)
        {
            return TieToNearest(place, vs30);
        }

        var distance = double.PositiveInfinity;
        foreach (var corner in corners)
        {
            distance = Math.Min(distance, place.DistanceKm(Set.Sites[corner.Site]));
        }

        return new Tie(this, TieKind.Covered, corners, distance);
    }

    /// <summary>
    /// Bilinear in the logarithm of the rate. Where a corner's rate is zero that would wipe out the others, so the rate itself is
    /// interpolated, and held to the rate of the level before.
    /// </summary>
    public Curve Read(Corner[] corners)
    {
        var rates = Set.RatesAt(corners[0].Site).ToArray();
        for (var level = 0; corners.Length > 1 && level < rates.Length; level++)
        {
            double logarithm = 0, plain = 0;
            foreach (var (site, weight) in corners)
            {
                var rate = Set.RatesAt(site)[level];
                logarithm += weight * Math.Log(rate);
                plain += weight * rate;
            }

            var between = double.IsFinite(logarithm) ? Math.Exp(logarithm) : plain;
            rates[level] = level == 0 ? between : Math.Min(between, rates[level - 1]);
        }

        return new Curve(Set.Levels, rates, Vs30At(corners[0].Site));
    }

    /// <summary>How unlike a site's ground is to an asset's. An asset without a Vs30 is taken to be on rock.</summary>
    public double Vs30Gap(int site, double? vs30) => Math.Abs(Vs30At(site) - (vs30 ?? Bssa2014.RockVs30));

    private Tie TieToNearest(Location place, double? vs30)
    {
        var (site, distance) = nearest.Value.To(place, site => Vs30Gap(site, vs30));
        var kind = distance <= SamePlaceKm
            ? TieKind.Covered
            : distance <= Settings.MaxDistanceKm ? TieKind.Nearest : TieKind.TooFar;
        return new Tie(this, kind, [new Corner(site, 1)], distance);
    }

    private double Vs30At(int site) => Settings.Vs30 ?? (Set.Vs30 is [_, ..] given ? given[site] : Bssa2014.RockVs30);
}
