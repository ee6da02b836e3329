using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace QuakePipeline.Convolution;

/// <summary>A regime that tables are kept for. Instances are unique, and compare by reference.</summary>
/// <param name="number">Counts from 0 within one task.</param>
internal sealed class TabulatedRegime(Regime value, int number, TabulatedRegime? unfolded)
{
    private readonly Regime value = value;

    public ref readonly Regime Value => ref value;

    public int Number => number;

    /// <summary>The same without scatter.</summary>
    public TabulatedRegime Unfolded => unfolded ?? this;
}

/// <summary>
/// Rounds regimes so that few tables serve many sites. What is rounded off the variance goes into the <see cref="Stencil"/>.
/// It may be asked from many threads.
/// </summary>
internal sealed class Regimes
{
    /// <summary>The step of the variance for one measure, whose regimes are few in any case.</summary>
    private const double VarianceStep = 0.01;

    /// <summary>
    /// A line of a rounded slope crosses the true one this far above the mean, in the shaking that does damage.
    /// </summary>
    private const double Pivot = 0.6;

    private readonly ConcurrentDictionary<Regime, TabulatedRegime> known = [];
    private int count;

    /// <summary>For a regime of several measures.</summary>
    public static Regime Round(in Regime regime, double mean, in Grain grain) => new(
        Math.Round(regime.Variance / grain.Variance) * grain.Variance,
        regime.Magnitude,
        Round(regime.Second, grain.Anchor.Second, mean + Pivot, grain),
        Round(regime.Third, grain.Anchor.Third, mean + Pivot, grain),
        Round(regime.Fourth, grain.Anchor.Fourth, mean + Pivot, grain));

    /// <param name="mean">Of the lead measure.</param>
    /// <param name="likely">The answer for a neighbour, which is usually the same.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TabulatedRegime Nearest(in Regime regime, double mean, in Grain grain, TabulatedRegime? likely)
    {
        if (!regime.Second.IsNone)
        {
            var rounded = Round(regime, mean, grain);
            return likely?.Value == rounded ? likely : Find(rounded);
        }

        var variance = Math.Round(regime.Variance * (1 / VarianceStep)) * VarianceStep;
        return likely is not null && likely.Value.Variance == variance && likely.Value.Magnitude == regime.Magnitude
            && likely.Value.Second.IsNone
            ? likely
            : Find(new(variance, regime.Magnitude));
    }

    /// <returns><paramref name="rounded"/>, filled for each site.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TabulatedRegime[] Nearest(Footprint footprint, in Grain grain, TabulatedRegime[] rounded)
    {
        var means = footprint.Means;
        var regimes = footprint.Regimes;
        TabulatedRegime? last = null;
        for (var i = 0; i < regimes.Length; i++)
        {
            rounded[i] = last = Nearest(regimes[i], means[i], grain, last);
        }

        return rounded;
    }

    /// <summary>This very regime, not rounded.</summary>
    public TabulatedRegime Find(Regime regime) => known.GetOrAdd(regime, static (value, regimes) => regimes.Make(value), this);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Link Round(Link link, Link anchor, double pivot, in Grain grain)
    {
        if (link.IsNone)
        {
            return link;
        }

        var slope = anchor.Slope + Math.Round((link.Slope - anchor.Slope) / grain.Slope) * grain.Slope;
        return new(Math.Round((link.At(pivot) - slope * pivot) / grain.Offset) * grain.Offset, slope);
    }

    private TabulatedRegime Make(Regime value) =>
        new(value, Interlocked.Increment(ref count) - 1, value.Variance == 0 ? null : Find(value with { Variance = 0 }));
}
