using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace QuakePipeline.Convolution;

/// <summary>One measure of an attenuation, with the three figures of each ground and distance side by side in a vector.</summary>
internal sealed class MotionTable
{
    /// <summary>The last node is repeated, so that every one has a next.</summary>
    private readonly Vector256<double>[] nodes;

    public MotionTable(AttenuationLayer layer, int distances)
    {
        Distances = distances;
        nodes = new Vector256<double>[layer.Means.Length + 1];
        for (var i = 0; i < layer.Means.Length; i++)
        {
            nodes[i] = nodes[i + 1] = Vector256.Create(layer.Means[i], layer.Between[i], layer.Within[i], 0);
        }
    }

    public int Distances { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Motion Read(Between ground, Between distance) => MotionOf(At(ground, distance));

    /// <summary>Fills each layer's motion, averaged over some distances.</summary>
    /// <returns>The variance of the first layer's mean among them.</returns>
    public static double Average(MotionTable[] layers, Between ground, ReadOnlySpan<Between> distances, Span<Motion> motions)
    {
        var spread = 0.0;
        for (var m = layers.Length - 1; m >= 0; m--)
        {
            motions[m] = layers[m].Average(ground, distances, out spread);
        }

        return spread;
    }

    private Motion Average(Between ground, ReadOnlySpan<Between> distances, out double spread)
    {
        var (sum, squares) = (Vector256<double>.Zero, 0.0);
        foreach (var distance in distances)
        {
            var figures = At(ground, distance);
            (sum, squares) = (sum + figures, squares + figures[0] * figures[0]);
        }

        var average = MotionOf(sum * (1.0 / distances.Length));
        spread = squares / distances.Length - average.Mean * average.Mean;
        return average;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Motion MotionOf(Vector256<double> figures) => new(figures[0], figures[1], figures[2]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<double> At(Between ground, Between distance)
    {
        var softer = Along(ground.Below * Distances + distance.Below, distance.Beyond);
        return ground.Beyond == 0
            ? softer
            : softer + (Along((ground.Below + 1) * Distances + distance.Below, distance.Beyond) - softer) * ground.Beyond;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<double> Along(int node, double beyond) => nodes[node] + (nodes[node + 1] - nodes[node]) * beyond;
}

/// <summary>The attenuations of a rupture set, each laid out when it is first read. It may be asked from many threads.</summary>
internal sealed class MotionTables(RuptureSet ruptures)
{
    private readonly LogAxis grounds = new(ruptures.Vs30);
    private readonly ConcurrentDictionary<(int Attenuation, IntensityMeasure Measure), MotionTable> byMeasure = [];
    private readonly ConcurrentDictionary<(int Attenuation, Signature Signature), MotionTable[]> bySignature = [];

    public RuptureSet Ruptures => ruptures;

    public bool AlwaysScatterWithin =>
        ruptures.Attenuations.SelectMany(one => one.Layers).All(layer => Array.TrueForAll(layer.Within, sigma => sigma > 0));

    /// <summary>The tables of a signature's measures, the lead first.</summary>
    public MotionTable[] LayersOf(int attenuation, Signature signature) => bySignature.GetOrAdd(
        (attenuation, signature), static (key, tables) => tables.Gather(key.Attenuation, key.Signature), this);

    public double LogVs30(double? vs30) => Math.Log(vs30 ?? ruptures.ReferenceVs30);

    public Between Ground(double logOfVs30) => grounds.Locate(logOfVs30);

    private MotionTable[] Gather(int attenuation, Signature signature) =>
        Array.ConvertAll(signature.Measures, measure => byMeasure.GetOrAdd((attenuation, measure), _ =>
        {
            var (_, _, distances, layers) = ruptures.Attenuations[attenuation];
            var layer = Array.Find(layers, one => one.Measure == measure)
                ?? throw new InvalidOperationException($"The hazard stage gave no {measure}.");
            return new(layer, distances.Length);
        }));
}
