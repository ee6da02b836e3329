namespace QuakePipeline.Convolution;

/// <summary>Money lost or people killed, convolved on a lattice.</summary>
/// <remarks>
/// One lattice cannot resolve both a tower and the houses around it. But whether a total reaches a threshold does not depend on
/// how far larger amounts pass it, so the sum is taken again with those lumped together, each time on a finer lattice, until
/// every threshold is many steps high. Deaths are whole: a building's fraction of a person is the chance of one more.
/// </remarks>
internal sealed class LatticeTotal : ITotal
{
    private const int LeastPoints = 256;
    private const int MostPoints = 16_384;

    /// <summary>Multiply-adds for all of a measure's lattices together; a second or two of one core.</summary>
    private const double Budget = 1.5e10;

    /// <summary>A pass resolves thresholds from its cap down to this fraction of it.</summary>
    private const int PassRatio = 8;

    /// <summary>So many buildings are added one by one before their sum joins the others' by convolution.</summary>
    private const int Run = 48;

    private readonly Portfolio portfolio;
    private readonly double[] thresholds;
    private readonly double unit;
    private readonly LatticeRules rules;
    private readonly Pools? pools;
    private readonly Holding[] apart;
    private readonly bool isFine;
    private readonly double[]? roundingVariances;

    /// <param name="unit">Every total is a multiple of this, or 0.</param>
    public LatticeTotal(Portfolio portfolio, double[] thresholds, double unit, Effort effort)
    {
        this.portfolio = portfolio;
        this.thresholds = thresholds;
        this.unit = unit;
        pools = IsPooled(portfolio, effort) ? new(portfolio, bandBits: effort.Convolutions < 50 ? 3 : 1) : null;
        apart = pools is null ? [.. portfolio.Holdings.OrderBy(holding => holding.Amount)] : portfolio.Giants;

        double AtomsOf(bool fine) => apart.Sum(holding => (double)portfolio.Cases[holding.Case].Model.AtomsOf(fine));
        isFine = AtomsOf(fine: true) * effort.Convolutions * 16 * LeastPoints < 5 * Budget;
        var convolutions = (pools is null ? 1 : 200) + apart.Length / Run + apart.Sum(holding => 1.5 * Math.Log2(holding.Count));
        var each = Budget / effort.Convolutions;
        var points = Math.Min(Math.Sqrt(each / convolutions), each / (16 * (1 + AtomsOf(isFine))));
        rules = new(
            unit > 0 ? unit : Math.ScaleB(1, Math.ILogB(portfolio.Bound) - 44),
            (int)Math.Clamp(points, LeastPoints, MostPoints),
            double.MaxValue,
            effort.Negligible);
        roundingVariances = portfolio.Measure.Quantity == Quantity.Deaths ? RoundingVariances() : null;
    }

    public static bool IsPooled(Portfolio portfolio, Effort effort) =>
        portfolio.Ordinary.Length > 200 && portfolio.Ordinary.Length * effort.Convolutions > 200_000;

    public TotalCells Convolve(double[] probabilities, Moments moments, double[] stretches)
    {
        var dropped = 0.0;
        using var atoms = new Scratch<Atom>();
        var summands = pools?.Of(probabilities, moments, atoms) ?? [];
        foreach (var holding in apart)
        {
            var least = rules.Negligible / holding.Count;
            summands.Add(Atoms.Of(portfolio, holding, probabilities, isFine, least, atoms, ref dropped));
        }

        using var scratch = new Scratch<double>();
        var reached = scratch.Take(thresholds.Length).Span;
        var (own, kept) = (rules with { Scratch = scratch }, scratch.Used);
        var whole = Sum(summands, own);
        var (mean, variance) = whole.Moments();
        var resolved = thresholds.Length;
        for (var pass = whole; ; pass = Sum(summands, own with { Cap = 1.1 * thresholds[resolved - 1] + 2 * unit }))
        {
            pass.Exceedance(thresholds.AsSpan(0, resolved), unit, stretches, reached);

            // The thresholds that this pass leaves are those too few steps high, unless it has no probability down there.
            var tooLow = pass.Step * rules.Points / PassRatio;
            var left = Array.BinarySearch(thresholds, tooLow) is var found && found >= 0 ? found : ~found;
            var isResolved = pass.Step == rules.Finest || pass.Masses.IsEmpty || pass.First * pass.Step > tooLow;
            if (isResolved || left <= 1 || left >= resolved)
            {
                break;
            }

            resolved = left;
            scratch.GiveBack(beyond: kept);
        }

        var truth = moments.Variance + (roundingVariances is null ? 0 : Sums.Dot(roundingVariances, probabilities));
        return TotalCells.From(reached, mean, truth, Math.Max(0, variance - truth), dropped + whole.Dropped);
    }

    private static Lattice Sum(List<Summand> summands, LatticeRules rules)
    {
        var (zero, parts) = (Lattice.Zero(rules), new List<Lattice>());
        var (run, inRun) = (zero, 0);
        foreach (var (atoms, count) in summands)
        {
            if (count * atoms.Length > 24 && count > 1)
            {
                parts.Add(zero.Plus(atoms.Span).Times(count));
                continue;
            }

            for (var i = 0; i < count; i++)
            {
                run = run.Plus(atoms.Span);
            }

            if (++inRun == Run)
            {
                parts.Add(run);
                (run, inRun) = (zero, 0);
            }
        }

        // Like is summed with like, so that small amounts have gathered before they meet a coarse step.
        var queue = new PriorityQueue<Lattice, (double, int)>(parts.Append(run).Select((part, i) => (part, (Width(part), i))));
        for (var made = queue.Count; queue.Count > 1; made++)
        {
            var sum = queue.Dequeue().Plus(queue.Dequeue());
            queue.Enqueue(sum, (Width(sum), made));
        }

        return queue.Dequeue();

        static double Width(Lattice lattice) => lattice.Step * lattice.Masses.Length;
    }

    /// <summary>For each outcome of each case, the variance that comes of counting deaths in whole people.</summary>
    private double[] RoundingVariances()
    {
        var variances = new double[portfolio.Outcomes];
        foreach (var holding in portfolio.Holdings)
        {
            var one = portfolio.Cases[holding.Case];
            foreach (var (o, outcome) in one.Model.Outcomes.Index())
            {
                var (mean, deviation) = (Atoms.MeanOf(holding, outcome), Atoms.DeviationOf(holding, outcome));
                var spread = outcome.SpreadOf(isFine && pools is null);
                for (var i = 0; i < spread.Values.Length; i++)
                {
                    var fraction = Math.Max(0, mean + deviation * spread.Values[i]) % 1;
                    variances[one.Start + o] += holding.Count * spread.Weights[i] * fraction * (1 - fraction);
                }
            }
        }

        return variances;
    }
}
