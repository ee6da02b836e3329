using System.Collections.Concurrent;

namespace QuakePipeline.Convolution;

/// <summary>Convolves each condition of a mixture, and adds the results up by cause in a fixed order.</summary>
internal static class Mixer
{
    private const int Block = 32;

    /// <summary>The most memory that one region's distributions may take.</summary>
    private const double MostBytes = 1 << 30;

    /// <summary>The thread pool adds threads to a long loop, each of which would want buffers of its own.</summary>
    private static readonly ParallelOptions OnePerCore = new() { MaxDegreeOfParallelism = Environment.ProcessorCount };

    /// <param name="peers">How many regions want as much work.</param>
    /// <param name="isScenario">The mixture is one earthquake, whose distribution may be narrow.</param>
    public static RegionDistribution Mix(RegionKey region, Mixture mixture, int peers, bool isScenario)
    {
        var portfolio = mixture.Responder.Portfolio;
        var effort = new Effort(Math.Max(1, mixture.Conditions.Count) * (double)peers, mixture.HasSharedTerm ? 1e-13 : 1e-19);
        var unit =
            portfolio.Measure.Quantity != Quantity.Loss ? 1
            : LatticeTotal.IsPooled(portfolio, effort) ? 0
            : Thresholds.CommonUnit(portfolio);
        var thresholds = Thresholds.For(portfolio, unit, isScenario ? RoughMoments(mixture) : null);
        CheckSize(mixture.Causes.Length, thresholds.Length);

        ITotal total =
            portfolio.Measure.Quantity == Quantity.Count
                ? new CountTotal(portfolio, thresholds, effort)
                : new LatticeTotal(portfolio, thresholds, unit, effort);
        var isOfDeaths = portfolio.Measure.Quantity == Quantity.Deaths;
        var sums = Array.ConvertAll(mixture.Causes, _ => new CauseSum(thresholds.Length, isOfDeaths));

        // These are as long as the portfolio. The shared pool would round them up, and keep one for every thread that it has met.
        var spare = new ConcurrentStack<double[]>();
        foreach (var block in mixture.Conditions.Chunk(Block))
        {
            // A footprint is as large as the portfolio, so only those that several conditions share are kept.
            var shared = block.CountBy(condition => condition.Footprint)
                .Where(uses => uses.Value > 1)
                .ToDictionary(uses => uses.Key, uses => new Lazy<Footprint>(uses.Key));
            var results = new (TotalCells? Cells, double Mean)[block.Length];
            Parallel.For(0, block.Length, OnePerCore, i =>
            {
                using var own = shared.ContainsKey(block[i].Footprint) ? null : block[i].Footprint();
                var probabilities = spare.TryPop(out var used) ? used : new double[portfolio.Outcomes];
                var footprint = own ?? shared[block[i].Footprint].Value;
                results[i] = Convolve(mixture.Responder, total, footprint, block[i], probabilities);
                spare.Push(probabilities);
            });
            foreach (var footprint in shared.Values)
            {
                footprint.Value.Dispose();
            }

            foreach (var (condition, (cells, mean)) in block.Zip(results))
            {
                Array.ForEach(condition.Weights, share => sums[share.Cause].Add(cells, mean, share.Weight));
            }
        }

        var causes = new CauseDistribution[sums.Length];
        for (var c = 0; c < causes.Length; c++)
        {
            causes[c] = sums[c].Finish(mixture.Causes[c], mixture.Harmless?[c] ?? 0, mixture.Dropped?[c] ?? 0, mixture.Means?[c]);
        }

        var convolutions = mixture.Conditions.Count;
        return new(region, thresholds, unit, portfolio.Exposed, mixture.Method, convolutions, mixture.Replicates, causes)
        {
            Uncertainty = $"damage given shaking; {mixture.Scatter}",
        };
    }

    /// <exception cref="InputException">The distributions would not fit in memory.</exception>
    public static void CheckSize(double causes, double thresholds)
    {
        if (8 * causes * thresholds > MostBytes)
        {
            throw new InputException(
                $"Keeping {causes:N0} sources, magnitudes and distances apart at {thresholds:N0} thresholds would take "
                + $"{8 * causes * thresholds / MostBytes:0.0} GiB, and the limit is 1 GiB.",
                "Raise magnitude-step, or merge sources into areas.");
        }
    }

    private static (TotalCells? Cells, double Mean) Convolve(
        Responder responder, ITotal total, Footprint footprint, Condition condition, double[] probabilities)
    {
        var moments = responder.Respond(footprint, condition.Shared, probabilities);
        if (!double.IsFinite(moments.Mean))
        {
            throw new NotFiniteNumberException("The shaking or the damage curves give a total that is not a number.");
        }

        var cells = moments.Mean > 0 ? total.Convolve(probabilities, moments, StretchesOf(condition.Width, moments)) : null;
        return (cells, moments.Mean);
    }

    /// <summary>Factors that fill a gap in steps of about the total's standard deviation.</summary>
    private static double[] StretchesOf(double width, Moments moments)
    {
        const int MostStretches = 24;
        var count = width > 0 ? (int)Math.Clamp(width * moments.Mean / Math.Sqrt(moments.OrdinaryVariance), 1, MostStretches) : 1;
        return [.. Enumerable.Range(0, count).Select(i => 1 + width * ((i + 0.5) / count - 0.5))];
    }

    /// <summary>From a few of the conditions, which is enough to place thresholds by.</summary>
    private static (double Mean, double Deviation) RoughMoments(Mixture mixture)
    {
        var some = mixture.Conditions.Where((_, i) => i % (mixture.Conditions.Count / 24 + 1) == 0)
            .Select(c =>
                (Weight: c.Weights.Sum(w => w.Weight), Moments: mixture.Responder.MomentsAlong(c.Footprint(), [c.Shared])[0]))
            .ToList();
        var total = some.Sum(c => c.Weight);
        var mean = some.Sum(c => c.Weight * c.Moments.Mean) / total;
        return (mean, Math.Sqrt(some.Sum(c => c.Weight * (c.Moments.Variance + Math.Pow(c.Moments.Mean - mean, 2))) / total));
    }
}
