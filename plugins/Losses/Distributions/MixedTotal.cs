namespace QuakePipeline.Losses;

/// <summary>
/// One region's total in one measure, with its causes weighted by their bins: by annual rates, or in a scenario by 1.
/// </summary>
internal sealed class MixedTotal
{
    /// <summary>Rates and probabilities below this are not reported.</summary>
    public const double Floor = 1e-15;

    /// <summary>The convolved mean may differ from the expected value by this much before that is warned of.</summary>
    private const double MeanTolerance = 0.01;

    private readonly double[][] replicates;

    private MixedTotal(ConditionalDistributions source, RegionDistribution distribution, double[] weights)
    {
        (Measure, CurveBins, Distribution, Weights) = (source.Measure, source.CurveBins, distribution, weights);
        Masses = MassesOf(distribution.Causes, 1);
        Reached = Cumulated(Masses);
        var byReplicate = distribution.Replicates > 1 ? distribution.Causes.GroupBy(cause => cause.Cause.Replicate) : [];
        replicates = [.. byReplicate.Select(causes => Cumulated(MassesOf(causes, distribution.Replicates)))];
    }

    public RiskMeasure Measure { get; }

    public ShakingBin[]? CurveBins { get; }

    public RegionDistribution Distribution { get; }

    public RegionKey Region => Distribution.Region;

    public double[] Thresholds => Distribution.Thresholds;

    /// <summary>Of each bin.</summary>
    public double[] Weights { get; }

    /// <summary>The weight of each cell of the thresholds.</summary>
    public double[] Masses { get; }

    /// <summary>The weight of each threshold or more.</summary>
    public double[] Reached { get; }

    /// <summary>The thresholds above zero that are reached often enough to report.</summary>
    public IEnumerable<int> Reported => Enumerable.Range(1, Thresholds.Length - 1).TakeWhile(t => Reached[t] > Floor);

    /// <param name="expected">The mean by another route, if there is one.</param>
    private double MeanError(double? expected = null) =>
        (expected ?? Sum(cause => cause.Mean)) is > 0 and var mean ? Sum(cause => cause.ConvolvedMean) / mean - 1 : 0;

    /// <summary>The spread that rounding to a lattice added, over the root mean square.</summary>
    private double LatticeError =>
        Sum(cause => cause.MeanSquare) is > 0 and var square ? Math.Sqrt(Sum(cause => cause.AddedVariance) / square) : 0;

    /// <summary>By region, and within a region in the order in which the measures first appear.</summary>
    public static List<MixedTotal> All(
        IReadOnlyList<ConditionalDistributions> distributions,
        Func<ConditionalDistributions, double[]> weightsOf) =>
        [
            .. distributions
                .SelectMany(source => source.Regions.Select(region => new MixedTotal(source, region, weightsOf(source))))
                .OrderBy(total => total.Region, RegionKey.Order),
        ];

    /// <summary>Starts a table whose rows each belong to one total.</summary>
    public static TableBuilder<TotalRow<TRow>> Table<TRow>(
        string name, IEnumerable<MixedTotal> totals, Func<MixedTotal, IEnumerable<TRow>> rowsOf) =>
        Regional(name, totals, rowsOf).Text("measure", row => row.Total.Measure.Name);

    /// <summary>The same, for a table of one measure.</summary>
    public static TableBuilder<TotalRow<TRow>> Regional<TRow>(
        string name, IEnumerable<MixedTotal> totals, Func<MixedTotal, IEnumerable<TRow>> rowsOf) =>
        Contracts.Table.From(name, Rows(totals, rowsOf)).Region(row => row.Total.Region);

    /// <summary>The <c>accuracy</c> table: how each distribution was computed, and what that cost it.</summary>
    public static Table Accuracy(List<MixedTotal> totals, Func<MixedTotal, double?>? expectedOf = null) =>
        Table("accuracy", totals, total => (RegionDistribution[])[total.Distribution])
            .Text("method", row => row.Row.Method)
            .Text("uncertainty", row => row.Row.Uncertainty)
            .Integer("convolutions", row => row.Row.Convolutions)
            .Number("mean_error", row => row.Total.MeanError(expectedOf?.Invoke(row.Total)))
            .Number("lattice_error", row => row.Total.LatticeError)
            .Number("dropped", row => row.Total.Sum(cause => cause.Dropped))
            .Build();

    public static IEnumerable<Notice> Doubts(List<MixedTotal> totals)
    {
        if (totals.Exists(total => total.Distribution.Method == "matched"))
        {
            yield return Notice.Assumption(
                "ruptures-matched",
                "Ruptures with the same mean and variance share a convolution. That keeps rates within about 0.5%, or 1% for a "
                + "small region, but can be 10% off for a handful of large buildings far apart. "
                + "`exhaustive: true` convolves each.");
        }

        // A region that hardly anything reaches has its whole mean in conditions too weak to convolve.
        var doubtful = totals.FindAll(total =>
            Math.Abs(total.MeanError()) > MeanTolerance && total.Sum(c => c.Mean) > 1e-9 * total.Distribution.Exposed);
        if (doubtful.MaxBy(total => Math.Abs(total.MeanError())) is { } worst)
        {
            yield return Notice.Warning(
                "distribution-inexact",
                $"The mean of {doubtful.Count:N0} convolved distributions is off their expected value by more than "
                + $"{MeanTolerance:0%}, at worst {worst.MeanError():+0.0%;-0.0%} "
                + $"({worst.Measure.Name} in {worst.Region.Region}). "
                + "The table accuracy lists them; `exhaustive: true` removes the approximation.");
        }
    }

    public double Sum(Func<CauseDistribution, double> figure) =>
        Distribution.Causes.Sum(cause => Weights[cause.Cause.Bin] * figure(cause));

    /// <summary>The weight of an amount or more.</summary>
    public double ReachedAt(double amount) => ReachedAt(t => Reached.ElementAtOrDefault(t), amount);

    /// <summary>One cause's part of that.</summary>
    public double ReachedAt(CauseDistribution cause, double amount) => ReachedAt(t => Reaching(cause, t), amount);

    /// <summary>The greatest amount that is reached with at least this weight.</summary>
    public double AmountAt(double weight) => AmountAt(Reached, weight);

    public double? ErrorOfReached(int threshold) => StandardError(reached => reached[threshold]);

    public double? ErrorOfAmountAt(double weight) => StandardError(reached => AmountAt(reached, weight));

    private static IEnumerable<TotalRow<TRow>> Rows<TRow>(
        IEnumerable<MixedTotal> totals, Func<MixedTotal, IEnumerable<TRow>> rowsOf)
    {
        foreach (var total in totals)
        {
            foreach (var row in rowsOf(total))
            {
                yield return new(total, row);
            }
        }
    }

    private static double[] Cumulated(double[] masses)
    {
        var reached = (double[])masses.Clone();
        for (var t = reached.Length - 2; t >= 0; t--)
        {
            reached[t] += reached[t + 1];
        }

        return reached;
    }

    private double[] MassesOf(IEnumerable<CauseDistribution> causes, double factor)
    {
        var masses = new double[Thresholds.Length];
        foreach (var cause in causes)
        {
            var weight = factor * Weights[cause.Cause.Bin];
            for (var i = 0; i < cause.Masses.Length; i++)
            {
                masses[cause.FirstCell + i] += weight * cause.Masses[i];
            }
        }

        return masses;
    }

    private double Reaching(CauseDistribution cause, int threshold)
    {
        var (masses, weight, reached) = (cause.Masses, Weights[cause.Cause.Bin], 0.0);
        for (var i = masses.Length - 1; i >= Math.Max(0, threshold - cause.FirstCell); i--)
        {
            reached += weight * masses[i];
        }

        return reached;
    }

    private double? StandardError(Func<double[], double> figure)
    {
        double[] figures = [.. replicates.Select(figure)];
        return figures.Length < 2
            ? null
            : Math.Sqrt(figures.Sum(one => Math.Pow(one - figures.Average(), 2)) / (figures.Length * (figures.Length - 1)));
    }

    /// <summary>
    /// Whether amounts between a threshold and the next can occur, so that the curve is interpolated there on log-log axes.
    /// </summary>
    /// <param name="next">The weight of the next or more.</param>
    private bool IsSpanned(int t, double next) =>
        t > 0 && t + 1 < Thresholds.Length && next > 0 && Thresholds[t + 1] - Thresholds[t] > 1.5 * Distribution.Unit;

    private double ReachedAt(Func<int, double> reached, double amount)
    {
        var found = Array.BinarySearch(Thresholds, amount);
        if (found >= 0)
        {
            return reached(found);
        }

        var t = ~found - 1;
        var (here, next) = (reached(t), reached(t + 1));
        if (!IsSpanned(t, next))
        {
            return next;
        }

        var along = Math.Log(amount / Thresholds[t]) / Math.Log(Thresholds[t + 1] / Thresholds[t]);
        return here * Math.Pow(next / here, along);
    }

    private double AmountAt(double[] reached, double weight)
    {
        var t = Math.Max(0, Array.FindLastIndex(reached, one => one >= weight * (1 - 1e-12)));
        if (!IsSpanned(t, reached.ElementAtOrDefault(t + 1)))
        {
            return Thresholds[t];
        }

        var along = Math.Max(0, Math.Log(reached[t] / weight)) / Math.Log(reached[t] / reached[t + 1]);
        var (amount, unit) = (Thresholds[t] * Math.Pow(Thresholds[t + 1] / Thresholds[t], along), Distribution.Unit);
        return unit > 0 ? Math.Max(Thresholds[t], Math.Floor(amount / unit) * unit) : amount;
    }
}
