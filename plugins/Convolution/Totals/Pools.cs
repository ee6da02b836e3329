using System.Buffers;
using System.Runtime.CompilerServices;

namespace QuakePipeline.Convolution;

/// <summary>
/// Stands in for thousands of unlike buildings by a few pools of like ones, each building of a pool drawn from the pool's
/// mixture.
/// </summary>
/// <remarks>
/// That keeps the mean exactly, and adds to the variance the spread of the buildings' means within each pool. So buildings are
/// banded by their mean, and bands are joined only while what they add stays slight.
/// </remarks>
/// <param name="bandBits">There are two to this power bands in each doubling of the mean.</param>
internal sealed class Pools(Portfolio portfolio, int bandBits)
{
    private const int OctavesOfMeans = 14;
    private const int AmountBits = 5;
    private const int Bins = 32 << AmountBits;

    /// <summary>The share of the total's variance that joining bands may add to one pool.</summary>
    private const double JoinTolerance = 5e-4;

    private readonly int bands = OctavesOfMeans << bandBits;
    private readonly double ordinaryBuildings = portfolio.Ordinary.Sum(holding => (double)holding.Count);
    private readonly long lowestBin = Octave(portfolio.Bound, AmountBits) + 1 - Bins;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<Summand> Of(double[] probabilities, Moments moments, Scratch<Atom> scratch)
    {
        // For each band and bin of amounts, the expected number of buildings and their total amount.
        var histograms = ArrayPool<double>.Shared.Rent(2 * bands * Bins);
        var sums = new Band[bands];
        var lowestBand = Octave(moments.OrdinaryMean / ordinaryBuildings, bandBits) - (6 << bandBits);
        var (pricedCase, first, second) = (-1, 0.0, 0.0);
        foreach (ref readonly var holding in portfolio.Ordinary.AsSpan())
        {
            ref readonly var one = ref portfolio.Cases[holding.Case];
            var chances = probabilities.AsSpan(one.Start, one.Model.Firsts.Length);
            if (pricedCase != holding.Case)
            {
                pricedCase = holding.Case;
                first = Sums.Dot(one.Model.Firsts, chances);
                second = one.Model.HasSecond ? Sums.Dot(one.Model.Seconds, chances) : 0;
            }

            var mean = holding.First * first + holding.Second * second;
            var band = (int)Math.Clamp(Octave(mean, bandBits) - lowestBand, 0, bands - 1);
            var histogram = histograms.AsSpan(2 * band * Bins, 2 * Bins);
            if (sums[band].Count == 0)
            {
                histogram.Clear();
            }

            sums[band] += new Band(holding.Count, holding.Count * chances[0], holding.Count * mean, holding.Count * mean * mean);
            Deposit(holding, one.Model, chances, histogram);
        }

        var pools = Join(sums, histograms, JoinTolerance * moments.Variance, scratch);
        ArrayPool<double>.Shared.Return(histograms);
        return pools;
    }

    /// <summary>
    /// About the base-2 logarithm in steps of two to the power of minus <paramref name="bits"/>, read off the number's own bits.
    /// </summary>
    private static long Octave(double value, int bits) => BitConverter.DoubleToInt64Bits(value) >> (52 - bits);

    private static List<Summand> Join(Band[] sums, double[] histograms, double allowance, Scratch<Atom> scratch)
    {
        var pools = new List<Summand>();
        for (var band = 0; band < sums.Length;)
        {
            var (pool, apart) = (sums[band], sums[band].Excess);
            var histogram = histograms.AsSpan(2 * band * Bins, 2 * Bins);
            if (pool.Count == 0)
            {
                histogram.Clear();
            }

            for (band++; band < sums.Length && (pool + sums[band]).Excess <= apart + sums[band].Excess + allowance; band++)
            {
                (pool, apart) = (pool + sums[band], apart + sums[band].Excess);
                Sums.AddScaled(histogram, histograms.AsSpan(2 * band * Bins, sums[band].Count > 0 ? 2 * Bins : 0), 1);
            }

            if (pool.Count > 0)
            {
                pools.Add(new(AtomsOf(histogram, pool, scratch.Take(1 + Bins)), pool.Count));
            }
        }

        return pools;
    }

    private static Memory<Atom> AtomsOf(ReadOnlySpan<double> histogram, Band pool, Memory<Atom> room)
    {
        var atoms = room.Span;
        var count = 0;
        atoms[count++] = new(0, pool.Unharmed / pool.Count);
        for (var i = 0; i < histogram.Length; i += 2)
        {
            if (histogram[i] > 0)
            {
                atoms[count++] = new(histogram[i + 1] / histogram[i], histogram[i] / pool.Count);
            }
        }

        return room[..count];
    }

    private void Deposit(Holding holding, OutcomeModel model, ReadOnlySpan<double> chances, Span<double> histogram)
    {
        var (firsts, seconds, outcomes, isCertain) = (model.Firsts, model.Seconds, model.Outcomes, model.IsCertain);
        for (var o = 1; o < chances.Length; o++)
        {
            var (mean, buildings) = (holding.First * firsts[o] + holding.Second * seconds[o], holding.Count * chances[o]);
            if (isCertain)
            {
                Add(histogram, mean, buildings);
                continue;
            }

            var (deviation, spread) = (Atoms.DeviationOf(holding, outcomes[o]), outcomes[o].SpreadOf(fine: false));
            for (var i = 0; i < spread.Values.Length; i++)
            {
                Add(histogram, Math.Max(0, mean + deviation * spread.Values[i]), buildings * spread.Weights[i]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(Span<double> histogram, double amount, double buildings)
    {
        var at = 2 * (int)Math.Clamp(Octave(amount, AmountBits) - lowestBin, 0, Bins - 1);
        histogram[at] += buildings;
        histogram[at + 1] += buildings * amount;
    }

    private readonly record struct Band(long Count, double Unharmed, double Means, double MeanSquares)
    {
        /// <summary>The variance that pooling its buildings adds.</summary>
        public double Excess => Count == 0 ? 0 : MeanSquares - Means * Means / Count;

        public static Band operator +(Band a, Band b) =>
            new(a.Count + b.Count, a.Unharmed + b.Unharmed, a.Means + b.Means, a.MeanSquares + b.MeanSquares);
    }
}
