using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using QuakePipeline.Numerics;

namespace QuakePipeline.Convolution;

/// <summary>
/// The probability of each combination of some components' damage states, with the building's own scatter of shaking folded in
/// (Chang and Song 2006, equation 4). The components feel the same shaking, so their product is taken before the fold.
/// </summary>
/// <remarks>
/// Combinations are numbered with the last component's state changing fastest. It may be asked from many threads.
/// </remarks>
internal sealed class JointStates
{
    /// <summary>Scatter beyond this many standard deviations holds 1e-15 of the probability.</summary>
    public const double Reach = 8;

    /// <summary>Beyond this many, kinks are slight, and narrow panels serve better than a break at each.</summary>
    private const int MostKinks = 100;

    private readonly LimitState[][] components;
    private readonly Signature signature;
    private readonly double? truncation;
    private readonly bool hasManyKinks;
    private readonly TableCache cache;
    private readonly TableCache.Shelf folded;
    private readonly TableCache.Shelf unfolded;

    public JointStates(LimitState[][] components, Signature signature, double? truncation, TableCache cache)
    {
        this.components = components;
        this.signature = signature;
        this.truncation = truncation;
        this.cache = cache;
        (folded, unfolded) = (new(cache), new(cache));
        Widths = Array.ConvertAll(components, states => states.Length + 1);
        Count = Widths.Aggregate(1, (count, width) => count * width);
        Texture = new(components.SelectMany(states => states).Select(state => state.Curve));
        hasManyKinks = !Texture.Jumps && signature.Measures.Sum(measure => Texture.BreaksOf(measure).Count) > MostKinks;
        HasClosedForm = truncation is null && signature.Lead.Kind != MeasureKind.Mmi && components is [var only]
            && only.All(state => state.Curve is LognormalCurve curve && curve.Measure == signature.Lead);
    }

    public int Count { get; }

    /// <summary>The number of each component's states, no damage included.</summary>
    public int[] Widths { get; }

    public CurveTexture Texture { get; }

    public bool HasClosedForm { get; }

    /// <summary>What its rows over the grid take in one regime.</summary>
    public long TableBytes => (long)Widths.Sum() * Signature.Points * sizeof(float);

    /// <summary>Over a wide spread of shaking around 0.1 g or intensity VI, where most risk lies.</summary>
    public double[] InTypicalShaking => field ??= At(signature.Typical, signature.TypicalRegime(variance: 0.7));

    /// <summary>On the signature's grid and without scatter, where all measures are typical together.</summary>
    public StateRows AlongTypicalShaking => Unfolded(cache.Regimes.Find(signature.TypicalRegime(variance: 0)));

    /// <summary>By quadrature or in closed form, for one mean of the lead measure.</summary>
    public double[] At(double mean, in Regime regime)
    {
        if (regime.Variance == 0 || truncation == 0)
        {
            return Weighted([mean], [1], regime);
        }

        if (HasClosedForm)
        {
            return InClosedForm(mean, regime.Variance);
        }

        var sigma = Math.Sqrt(regime.Variance);
        var reach = Math.Min(Reach, truncation ?? Reach) * sigma;
        var (nodes, weights) = (new List<double>(), new List<double>());
        var width = hasManyKinks ? Math.Min(Texture.PanelWidth, CurveTexture.WidthForKinks) : Texture.PanelWidth;
        var breaks = InLead(regime, hasManyKinks ? Texture.CliffsOf : Texture.BreaksOf);
        Panels.Cover(mean - reach, mean + reach, 1.5 * Math.Min(sigma, width), breaks, nodes, weights);
        for (var i = 0; i < nodes.Count; i++)
        {
            weights[i] *= Gaussian.Density((nodes[i] - mean) / sigma);
        }

        return Weighted(nodes, CollectionsMarshal.AsSpan(weights), regime);
    }

    /// <summary>On the signature's grid, before the fold.</summary>
    public StateRows Unfolded(TabulatedRegime regime) =>
        new(Widths, unfolded.Find(regime.Unfolded) ?? unfolded.Keep(regime.Unfolded, OnGrid(regime.Value)));

    /// <summary>On the signature's grid, by <see cref="At"/> at every point.</summary>
    public StateRows Folded(TabulatedRegime regime) =>
        new([Count], folded.Find(regime) ?? folded.Keep(regime, FoldEachPoint(regime.Value)));

    /// <summary>A point beside a cliff takes the average of its cell, since its own value would misplace the cliff.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TableRows OnGrid(in Regime regime)
    {
        const double Half = Signature.Step / 2;
        var (grid, cliffs) = (signature.Grid, InLead(regime, Texture.CliffsOf));
        var most = grid.Length + 2 * Panels.Order * cliffs.Length;
        var (nodes, weights) = (new List<double>(most), new List<double>(most));
        Span<int> starts = stackalloc int[grid.Length + 1];
        for (int point = 0, next = 0; point < grid.Length; starts[++point] = nodes.Count)
        {
            var first = next;
            while (next < cliffs.Length && cliffs[next] < grid[point] + Half)
            {
                next++;
            }

            if (next > first)
            {
                Panels.Cover(grid[point] - Half, grid[point] + Half, Signature.Step, cliffs[first..next], nodes, weights);
                continue;
            }

            nodes.Add(grid[point]);
            weights.Add(Signature.Step);
        }

        // What is stored as zero keeps the product of the components' rows in a float's normal range.
        var least = Math.Pow(Narrow.Least, 1.0 / Math.Clamp(components.Length, 1, 3));
        using var scratch = new Scratch<double>();
        var (sampled, table) = (Exactly(nodes, regime, scratch), cache.NewTable(Widths.Sum() * grid.Length));
        var rows = table.Span;
        for (var row = 0; row < rows.Length / grid.Length; row++)
        {
            var values = sampled.Span.Slice(row * nodes.Count, nodes.Count);
            for (var point = 0; point < grid.Length; point++)
            {
                var (first, end) = (starts[point], starts[point + 1]);
                var value = end - first == 1
                    ? values[first]
                    : Sums.Dot(CollectionsMarshal.AsSpan(weights)[first..end], values[first..]) / Signature.Step;
                rows[row * grid.Length + point] = value <= least ? 0 : (float)value;
            }
        }

        return table;
    }

    private TableRows FoldEachPoint(Regime regime)
    {
        // A point stands for its cell, which matters where a jump with no scatter to smooth it falls on the point itself.
        regime = Texture.Jumps && regime.Variance == 0 ? regime with { Variance = Signature.Step * Signature.Step / 12 } : regime;
        var table = cache.NewTable(Count * Signature.Points);
        foreach (var (point, mean) in signature.Grid.Index())
        {
            foreach (var (combination, probability) in At(mean, regime).Index())
            {
                table.Span[combination * Signature.Points + point] = probability <= Narrow.Least ? 0 : (float)probability;
            }
        }

        return table;
    }

    /// <summary>One component's lognormal curves only widen.</summary>
    private double[] InClosedForm(double mean, double variance)
    {
        var (exactly, worse) = (new double[Count], 0.0);
        for (var state = Count - 1; state > 0; state--)
        {
            var (limit, curve) = (components[0][state - 1], (LognormalCurve)components[0][state - 1].Curve);
            var reached = Math.Max(
                worse,
                limit.Share * Gaussian.Cdf((mean - Math.Log(curve.Median)) / Math.Sqrt(curve.Beta * curve.Beta + variance)));
            (exactly[state], worse) = (reached - worse, reached);
        }

        exactly[0] = 1 - worse;
        return exactly;
    }

    private double[] Weighted(List<double> lead, ReadOnlySpan<double> weights, in Regime regime)
    {
        using var scratch = new Scratch<double>();
        var (combinations, total, next) = (new double[Count], Sums.Of(weights), 0);
        Descend(0, Exactly(lead, regime, scratch).Span, weights, scratch.Take(Widths.Length * lead.Count).Span);
        return combinations;

        void Descend(int component, ReadOnlySpan<double> rows, ReadOnlySpan<double> soFar, Span<double> products)
        {
            if (component == Widths.Length)
            {
                combinations[next++] = Sums.InLanes(soFar) / total;
                return;
            }

            var (width, length) = (Widths[component], lead.Count);
            for (var state = 0; state < width; state++)
            {
                TensorPrimitives.Multiply(soFar, rows.Slice(state * length, length), products[..length]);
                Descend(component + 1, rows[(width * length)..], products[..length], products[length..]);
            }
        }
    }

    /// <summary>
    /// A row for each state of each component: its probability at each shaking, the difference of two exceedances (equation 7).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Memory<double> Exactly(List<double> lead, Regime regime, Scratch<double> scratch)
    {
        var sampler = new CurveSampler(
            lead.Count,
            measure => regime.LinkOf(Array.IndexOf(signature.Measures, measure)).Along(CollectionsMarshal.AsSpan(lead)),
            regime.Magnitude)
        {
            Allocate = scratch.Take,
        };
        var rows = scratch.Take(Widths.Sum() * lead.Count);
        var worse = scratch.Take(lead.Count).Span;
        var first = 0;
        foreach (var states in components)
        {
            worse.Clear();
            for (var state = states.Length; state >= 0; state--)
            {
                var curve = state == 0 ? default : sampler.Of(states[state - 1].Curve);
                var share = state == 0 ? 1 : states[state - 1].Share;
                var row = rows.Span.Slice((first + state) * lead.Count, lead.Count);
                for (var i = 0; i < row.Length; i++)
                {
                    var reached = double.MaxNative(worse[i], state == 0 ? 1 : share * curve[i]);
                    (row[i], worse[i]) = (reached - worse[i], reached);
                }
            }

            first += states.Length + 1;
        }

        return rows;
    }

    /// <summary>Where the lead measure stands, rising, when any measure is at one of its given levels.</summary>
    private double[] InLead(Regime regime, Func<IntensityMeasure, IReadOnlyCollection<double>> levelsOf)
    {
        var leads = new List<double>();
        foreach (var (m, measure) in signature.Measures.Index())
        {
            var (offset, slope) = regime.LinkOf(m);
            leads.AddRange(slope > 0 ? levelsOf(measure).Select(level => (level - offset) / slope) : []);
        }

        leads.Sort();
        return [.. leads];
    }
}
