using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace QuakePipeline.Convolution;

/// <summary>
/// The mean and variance of a portfolio's total in a rupture, along the shared term. Both add over buildings, so they are cheap.
/// </summary>
/// <remarks>
/// Each cluster of sites has a table of its own mean and variance against its shaking. A rupture takes the largest clusters that
/// are small beside their distance from it, and adds up their tables, each shifted to the shaking there.
/// </remarks>
internal sealed class MeanCurves(RuptureShaking shaking, Grain grain, int peers, ClusterCache cache)
{
    /// <summary>The spacing of the curves, in shaking.</summary>
    public const double Step = 2 * Signature.Step;

    /// <summary>Within about this distance shaking no longer grows much.</summary>
    private const double NearKm = 5;

    /// <summary>
    /// A cluster is taken whole once its radius is less than this share of its distance. The differences between its buildings
    /// even out less when there are few, and then finer clusters cost little.
    /// </summary>
    private readonly double opening = peers == 1 && shaking.Portfolio.Sites.Length < 2000 ? 0.03 : 0.07;

    /// <summary>The clusters as one place sees them. The view serves all the place's magnitudes, and is for one thread.</summary>
    public View From(Place place)
    {
        var clusters = shaking.Sampling?.Clusters ?? [];
        var open = new Stack<Cluster>(shaking.Sampling is null ? shaking.Tree.Roots : []);
        while (open.TryPop(out var cluster))
        {
            var allowed = opening * double.Hypot(place.DistanceKm(cluster.Centre), NearKm);
            if ((cluster.RadiusKm > allowed || cluster.ReachKm > 4 * allowed) && cluster.Halves.Length > 0)
            {
                Array.ForEach(cluster.Halves, open.Push);
            }
            else
            {
                clusters.Add(cluster);
            }
        }

        return new(shaking, grain, cache, place, cache.Hold(clusters));
    }

    /// <summary>
    /// Adds a table to a curve, read through a stencil that starts anywhere. The table is constant beyond its ends.
    /// </summary>
    /// <param name="table">A row of a cluster's table, which is twice as fine as the curve.</param>
    private static void AddShifted(Span<float> curve, ReadOnlySpan<float> table, Stencil stencil)
    {
        var (first, w0, w1, w2, w3) = (stencil.First, (float)stencil.W0, (float)stencil.W1, (float)stencil.W2, (float)stencil.W3);
        var (a, b) = (ClusterHoldings.IndexOf(first), ClusterHoldings.IndexOf(first + 1));
        var i = 0;
        for (; i < curve.Length && first + 2 * i < 0; i++)
        {
            curve[i] += table[0];
        }

        var inside = Math.Min(curve.Length, (Signature.Points - 2 - first) >> 1);
        for (; i + 8 <= inside; i += 8)
        {
            ReadOnlySpan<float> even = table.Slice(a + i, 9), odd = table.Slice(b + i, 9);
            var read =
                Vector256.Create(even) * w0
                + Vector256.Create(odd) * w1
                + (Vector256.Create(even[1..]) * w2 + Vector256.Create(odd[1..]) * w3);
            (Vector256.Create<float>(curve[i..]) + read).CopyTo(curve[i..]);
        }

        for (; i < curve.Length; i++)
        {
            curve[i] +=
                i < inside
                    ? table[a + i] * w0 + table[b + i] * w1 + (table[a + i + 1] * w2 + table[b + i + 1] * w3)
                    : table[ClusterHoldings.Half - 1];
        }
    }

    internal sealed class View(RuptureShaking shaking, Grain grain, ClusterCache cache, Place place, ClusterHoldings[] clusters)
        : IDisposable
    {
        private readonly Between[]?[] distancesByKind = new Between[3][];

        /// <summary>
        /// Fills the curves, as shares of the portfolio's bound and of its square. The middle index is a shared term of zero.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Fill(in Rupture rupture, int middle, Span<float> means, Span<float> variances)
        {
            var kind = shaking.Ruptures.Attenuations[rupture.Kind.Attenuation].Distance;
            var distances = distancesByKind[(int)kind] ??= Locate(kind);
            means.Clear();
            variances.Clear();
            Span<Motion> motions = stackalloc Motion[Regime.MostMeasures];
            (Signature? Signature, MotionTable[] Layers) reading = (null, []);
            TabulatedRegime? rounded = null;
            for (int c = 0, point = 0; c < clusters.Length; point += clusters[c++].Cluster.Points.Length)
            {
                var (cluster, signature) = (clusters[c], clusters[c].Signature);
                if (reading.Signature != signature)
                {
                    reading = (signature, shaking.Tables.LayersOf(rupture.Kind.Attenuation, signature));
                }

                var spread = cluster.Read(reading.Layers, distances.AsSpan(point, cluster.Cluster.Points.Length), motions);
                var mean = shaking.Resolve(signature, motions, rupture, c, out var regime);
                rounded = shaking.Cache.Regimes.Nearest(regime, mean, grain, rounded);
                var stencil = Stencil.At(
                    (mean - signature.Origin) / Signature.Step - 2 * middle,
                    (regime.Variance - rounded.Value.Variance + spread) / (Signature.Step * Signature.Step));
                var table = cluster.TableOf(rounded).Span;
                AddShifted(means, table[..Signature.Points], stencil);
                AddShifted(variances, table[Signature.Points..], stencil);
            }
        }

        public void Dispose() => cache.Release(clusters);

        private Between[] Locate(DistanceKind kind) =>
            [.. clusters.SelectMany(cluster => cluster.Cluster.Points).Select(point => place.Locate(point, kind))];
    }
}
