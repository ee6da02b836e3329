using System.Buffers;
using System.Numerics.Tensors;

namespace QuakePipeline.Convolution;

/// <summary>
/// Replaces the hundreds of outcomes that several components make by a few. Each is split between the two kept ones around it, as
/// on a lattice, so only variance is added: a building that divides between its amounts as given keeps its mean in any shaking.
/// </summary>
internal static class FewerOutcomes
{
    private const int Most = 33;

    /// <summary>The variance that may be added, as a share of a building's mean square, on average over all shaking.</summary>
    private const double Tolerance = 0.004;

    /// <summary>Shaking that leaves less than this mean square counts for less.</summary>
    private const double SlightSquare = 1e-6;

    public static bool Suits(OutcomeModel model) =>
        model.Outcomes.Length * (model.IsCertain ? 1 : Outcome.CoarseCells) > 2 * Most;

    /// <param name="secondShare">The second amount's share of the two together, in the buildings that it will serve.</param>
    public static (Outcome[] Outcomes, ClassOutcomes[] Classes) Of(OutcomeModel model, double secondShare)
    {
        var points = PointsOf(model, secondShare);
        var kept = Choose(points);
        if (kept.Length < 2)
        {
            return (model.Outcomes, model.Classes);
        }

        var splits = new List<(int From, int To, double Weight)>();
        var (firsts, seconds) = (new double[kept.Length], new double[kept.Length]);
        var below = 0;
        foreach (var point in points)
        {
            while (below < kept.Length - 2 && point.Share >= kept[below + 1])
            {
                below++;
            }

            var up = (point.Share - kept[below]) / (kept[below + 1] - kept[below]);
            foreach (var (to, weight) in new[] { (below, 1 - up), (below + 1, up) }.Where(side => side.Item2 > 0))
            {
                splits.Add((point.Outcome, to, weight * point.Weight));
                firsts[to] += weight * point.Importance * model.Firsts[point.Outcome];
                seconds[to] += weight * point.Importance * model.Seconds[point.Outcome];
            }
        }

        // A kept outcome divides between the amounts as those that it stands for do, for buildings a little off the given share.
        Outcome[] outcomes =
        [
            .. from k in Enumerable.Range(0, kept.Length)
               let scale = k == 0 ? 0 : kept[k] / double.Lerp(firsts[k], seconds[k], secondShare)
               select Outcome.Exactly(scale * firsts[k], scale * seconds[k]),
        ];
        var byOutcome = splits.ToLookup(split => split.From);
        return (outcomes, [.. model.Classes.Select(one => one with { Transitions = [.. Through(one.Transitions, byOutcome)] })]);
    }

    private static IEnumerable<Transition> Through(
        Transition[] transitions, ILookup<int, (int From, int To, double Weight)> splits) =>
        from old in transitions
        from split in splits[old.Outcome]
        group old.Weight * split.Weight by (old.Combination, split.To) into ways
        select new Transition(ways.Key.Combination, ways.Key.To, ways.Sum());

    /// <summary>Every share of the two amounts together that can be lost, rising from nothing.</summary>
    private static Point[] PointsOf(OutcomeModel model, double secondShare)
    {
        var unit = new Holding(Case: 0, Count: 1, 1 - secondShare, secondShare);
        var importances = Importances(model, unit);
        return
        [
            .. from outcome in model.Outcomes.Index()
               let spread = outcome.Item.SpreadOf(fine: false)
               from part in spread.Values.Zip(spread.Weights)
               let share = Math.Max(0, Atoms.MeanOf(unit, outcome.Item) + Atoms.DeviationOf(unit, outcome.Item) * part.First)
               orderby share
               select new Point(outcome.Index, share, part.Second, part.Second * importances[outcome.Index]),
        ];
    }

    /// <summary>Each outcome's probability over the mean square, averaged over the shaking that does harm.</summary>
    private static double[] Importances(OutcomeModel model, Holding unit)
    {
        const int Points = Signature.Points;
        using var scratch = new Scratch<double>();
        var (size, squares) = (model.Outcomes.Length * Points, new double[Points]);
        var narrow = ArrayPool<float>.Shared.Rent(size);
        var rows = scratch.Take(size);
        model.Combine(states => states.AlongTypicalShaking, narrow);
        TensorPrimitives.ConvertChecked<float, double>(narrow.AsSpan(0, size), rows.Span);
        ArrayPool<float>.Shared.Return(narrow);
        foreach (var (o, outcome) in model.Outcomes.Index())
        {
            var (mean, deviation) = (Atoms.MeanOf(unit, outcome), Atoms.DeviationOf(unit, outcome));
            Sums.AddScaled<double>(squares, rows.Span.Slice(o * Points, Points), mean * mean + deviation * deviation);
        }

        // Where damage no longer grows, nothing is left to resolve.
        var weights = Array.ConvertAll(squares, square => square < 0.8 * squares[^1] ? 1 / (square + SlightSquare) : 0);
        var total = Sums.Dot(weights, squares) + double.Epsilon;
        return [.. model.Outcomes.Select((_, o) => Sums.Dot(weights, rows.Span[(o * Points)..]) / total + 1e-12)];
    }

    /// <summary>Starts from nothing and the worst, and each time adds the share that saves the most variance.</summary>
    private static double[] Choose(Point[] points)
    {
        var sums = new (double Weight, double First, double Second)[points.Length + 1];
        foreach (var (i, (_, share, _, importance)) in points.Index())
        {
            var (weight, first, second) = sums[i];
            sums[i + 1] = (weight + importance, first + importance * share, second + importance * share * share);
        }

        List<int> kept = [0, points.Length - 1];
        for (var left = Added(0, points.Length - 1); left > Tolerance && kept.Count < Most;)
        {
            var (best, saving) = (0, 0.0);
            foreach (var (from, to) in kept.Zip(kept.Skip(1)))
            {
                for (var i = from + 1; i < to; i++)
                {
                    var saved = Added(from, to) - Added(from, i) - Added(i, to);
                    (best, saving) = saved > saving ? (i, saved) : (best, saving);
                }
            }

            if (saving == 0)
            {
                break;
            }

            kept.Insert(~kept.BinarySearch(best), best);
            left -= saving;
        }

        return [.. kept.Select(i => points[i].Share).Distinct()];

        // The sum of importance * (share - low) * (high - share) over the points between two.
        double Added(int from, int to)
        {
            var (low, high, start, end) = (points[from].Share, points[to].Share, sums[from], sums[to]);
            return (low + high) * (end.First - start.First) - (end.Second - start.Second)
                - low * high * (end.Weight - start.Weight);
        }
    }

    /// <param name="Weight">Its part of its outcome.</param>
    private readonly record struct Point(int Outcome, double Share, double Weight, double Importance);
}
