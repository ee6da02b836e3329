using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace QuakePipeline.Convolution;

/// <summary>
/// Stands in for millions of conditions by a few hundred that are convolved, matching each one's mean and variance.
/// </summary>
/// <remarks>
/// Every rupture is spread over a ladder of conditional means. On each rung the ruptures are sorted by their outlook on the
/// region, and into narrow classes of variance. The likeliest real rupture of each class is convolved, and each cause's weight in
/// a class is split between the two convolved ruptures around its variance, so that this is kept too.
/// </remarks>
internal sealed class MatchedMixture(RuptureShaking shaking, List<Place> places, CauseBook causes, Responder responder, int peers)
{
    /// <summary>So many runs of neighbouring places are tallied side by side, and then added up in order.</summary>
    private const int RunsAtOnce = 16;

    private const int MostPlacesInRun = 32;
    private const int MostCasesToSettle = 30_000;

    /// <summary>A spread of less than this share of the mean hardly shows beside that of the shared term.</summary>
    private const double SlightSpread = 0.05;

    /// <summary>A condition is not convolved if it is less than this share of any of its bins.</summary>
    private const double TooRare = 1e-13;

    /// <summary>
    /// The width of a class, as a logarithm of variance. A count's variance moves little, and matters to its first few values.
    /// </summary>
    private double ClassWidth => (shaking.Portfolio.Measure.Quantity == Quantity.Count ? 0.05 : 0.2) * (peers > 1 ? 2 : 1);

    /// <param name="reference">The earthquake that the ladder is measured out by.</param>
    public Mixture Build(Footprint reference, Grain grain)
    {
        var isSpread = shaking.Ruptures.Families.SelectMany(family => family.Kinds)
            .All(kind => shaking.Loading(kind) >= Crossings.LeastLoading);
        var ladder = new Ladder(reference, responder, widest: isSpread ? (peers > 1 ? 0.14 : 0.1) : 0.03);

        var tally = Tally(ladder, grain);
        var sharpened = isSpread ? Sharpening(tally, ladder.Rungs) : null;
        var (conditions, dropped) = (new List<Condition>(), new double[causes.Causes.Length]);
        foreach (var (rung, cells) in tally.Rungs.Index())
        {
            var blended = cells.GroupBy(cell => cell.Outlook)
                .SelectMany(near => Blend([.. near.OrderBy(cell => cell.Class)], ladder.ShareAt(rung)));
            foreach (var (exemplar, weights) in blended)
            {
                CauseWeight[] shares =
                [
                    .. from weight in weights
                       where weight.Value > 0
                       select new CauseWeight(weight.Key, weight.Value * (sharpened?[rung, weight.Key] ?? 1)),
                ];
                Array.ForEach(shares, share => tally.Weights[share.Cause] -= share.Weight);
                if (shares.Any(share => share.Weight > TooRare))
                {
                    var height = ladder.Marks[2 * rung + 1];
                    conditions.Add(new(() => OnRung(exemplar, height), exemplar.Shift, shares, ladder.Widths[rung]));
                }
                else
                {
                    Array.ForEach(shares, share => dropped[share.Cause] += share.Weight);
                }
            }
        }

        return new(causes.Causes, conditions, responder, "matched")
        {
            HasSharedTerm = isSpread,
            Harmless = Array.ConvertAll(tally.Weights, left => Math.Max(0, left)),
            Dropped = dropped,
            Means = Array.ConvertAll(tally.Means, share => share * shaking.Portfolio.Bound),
        };
    }

    /// <summary>An exemplar's footprint, whose shared term is a plain shift of its shaking.</summary>
    /// <remarks>
    /// Clusters place a rupture slightly off where their few buildings are unlike. Among many ruptures that evens out, but an
    /// exemplar stands for them all, so one step of Newton's method puts its true mean on the rung.
    /// </remarks>
    private Footprint OnRung(Exemplar exemplar, double height)
    {
        const double Nudge = 0.05;
        var footprint = shaking.FootprintOf(exemplar.Rupture);
        footprint.Loadings.Fill(1);
        if (shaking.Portfolio.Cases.Length <= MostCasesToSettle)
        {
            var heights = Array.ConvertAll(
                responder.MomentsAlong(footprint, [exemplar.Shift, exemplar.Shift + Nudge]),
                moments => Ladder.HeightOf(moments.Mean / shaking.Portfolio.Bound));
            var rise = heights[1] - heights[0];
            var correction = rise > 0 ? Math.Clamp(Nudge * (height - heights[0]) / rise, -Nudge, Nudge) : 0;
            Sums.AddScaled(footprint.Means, footprint.Loadings, correction);
        }

        return footprint;
    }

    /// <summary>
    /// Giving a rung its cell's whole weight blurs the mixture by a 24th of the weights' second difference. These factors take
    /// that back.
    /// </summary>
    private static double[,] Sharpening(LadderTally tally, int rungs)
    {
        var weights = new double[rungs, tally.Weights.Length];
        foreach (var (rung, cells) in tally.Rungs.Index())
        {
            foreach (var (cause, sum) in cells.SelectMany(cell => cell.Sums))
            {
                weights[rung, cause] += sum.Weight;
            }
        }

        var factors = new double[rungs, tally.Weights.Length];
        for (var rung = 0; rung < rungs; rung++)
        {
            for (var cause = 0; cause < tally.Weights.Length; cause++)
            {
                factors[rung, cause] = rung > 0 && rung < rungs - 2 && weights[rung, cause] > 0
                    ? Math.Max(0.75, 1 - ((weights[rung - 1, cause] + weights[rung + 1, cause]) / weights[rung, cause] - 2) / 24)
                    : 1;
            }
        }

        return factors;
    }

    /// <summary>The ruptures to convolve on one rung, by rising variance, and each cause's weight on each.</summary>
    private static IEnumerable<(Exemplar Exemplar, Dictionary<int, double> Weights)> Blend(Cell[] cells, double share)
    {
        List<Exemplar> exemplars =
        [
            .. cells.Select(cell => cell.Typical).Where(exemplar => exemplar.IsOnRung).DefaultIfEmpty(cells[0].Typical),
        ];

        // The extremes are convolved only where some cause lies notably beyond the typical members.
        var variances = cells.SelectMany(cell => cell.Sums.Values).Select(sum => sum.Variances / sum.Weight).ToList();
        var slight = 4e-5 * share * share + 0.004 * exemplars[0].Variance;
        exemplars.InsertRange(
            0,
            cells[0].Least is { IsOnRung: true } least && variances.Min() < exemplars[0].Variance - slight ? [least] : []);
        exemplars.AddRange(
            cells[^1].Most is { IsOnRung: true } most && variances.Max() > exemplars[^1].Variance + slight ? [most] : []);

        var weights = exemplars.ConvertAll(_ => new Dictionary<int, double>());
        foreach (var (cause, (weight, weighted)) in cells.SelectMany(cell => cell.Sums))
        {
            var below = Math.Max(0, exemplars.FindLastIndex(exemplar => exemplar.Variance <= weighted / weight));
            var above = Math.Min(below + 1, exemplars.Count - 1);
            var gap = exemplars[above].Variance - exemplars[below].Variance;
            var up = gap > 0 ? Math.Clamp((weighted / weight - exemplars[below].Variance) / gap, 0, 1) : 0;
            CollectionsMarshal.GetValueRefOrAddDefault(weights[below], cause, out _) += weight * (1 - up);
            CollectionsMarshal.GetValueRefOrAddDefault(weights[above], cause, out _) += weight * up;
        }

        return exemplars.Zip(weights);
    }

    private LadderTally Tally(Ladder ladder, Grain grain)
    {
        using var cache = new ClusterCache(shaking);
        var curves = new MeanCurves(shaking, grain, peers, cache);
        var outlooks = Outlooks.Of(shaking.Portfolio, shaking.Tree, places, peers);
        var length = peers > 1 ? places.Count : Math.Min(MostPlacesInRun, (places.Count - 1) / RunsAtOnce + 1);
        LadderTally? sum = null;
        foreach (var runs in Place.ByNeighbourhood(places).Chunk(length).Chunk(RunsAtOnce))
        {
            var tallies = new LadderTally[runs.Length];
            Parallel.For(0, runs.Length, r => tallies[r] = TallyOf(runs[r], ladder, curves, outlooks));
            Array.ForEach(tallies, tally => sum = sum?.Add(tally) ?? tally);
        }

        return sum!;
    }

    /// <param name="run">The numbers of some places.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private LadderTally TallyOf(int[] run, Ladder ladder, MeanCurves curves, int[] outlooks)
    {
        var tally = new LadderTally(ladder.Rungs, causes.Causes.Length);
        var (crossings, width) = (new Crossings(ladder, shaking.Term), ClassWidth);
        double[] slight = [.. Enumerable.Range(0, ladder.Rungs).Select(rung => Math.Pow(SlightSpread * ladder.ShareAt(rung), 2))];
        foreach (var p in run)
        {
            using var view = curves.From(places[p]);
            foreach (var (rupture, replicate, weight) in shaking.At(places[p], p))
            {
                var cause = causes.Of(p, rupture.Kind, replicate);
                var likelihood = weight * Math.Pow(10, -shaking.Magnitude(rupture.Kind));
                tally.Weights[cause] += weight;
                tally.Means[cause] += weight * crossings.Spread(view, rupture, shaking.Loading(rupture.Kind));
                foreach (var (rung, probability, shift, variance, isOnRung) in weight > 0 ? crossings.Found : [])
                {
                    var varianceClass = (int)Math.Floor(MathF.Log((float)(variance / slight[rung]) + 1) / width);
                    var member = new Exemplar(rupture, shift, variance, isOnRung, likelihood * probability);
                    tally.CellAt(rung, outlooks[p], varianceClass).Add(cause, weight * probability, member);
                }
            }
        }

        return tally;
    }
}
