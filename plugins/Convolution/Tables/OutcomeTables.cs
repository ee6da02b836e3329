using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace QuakePipeline.Convolution;

/// <summary>
/// A model's outcomes and moments on its signature's grid, for each regime that is asked for. Reading them is quick, and good to
/// about five digits where the folded curves are smooth. It may be asked from many threads.
/// </summary>
internal sealed class OutcomeTables(OutcomeModel model, double? truncation, TableCache cache)
{
    private const int Points = Signature.Points;

    /// <summary>Smaller moments are stored as zero, since they are yet to be scaled down.</summary>
    private const float LeastMoment = 1e-18f;

    private readonly TableCache.Shelf outcomes = new(cache), moments = new(cache), unfoldedMoments = new(cache);
    private readonly double origin = model.Signature.Origin;
    private readonly int harmful = model.Outcomes.Length - 1;

    /// <summary>Folding is linear, so where the grid resolves the curves it comes last, on the fewest rows.</summary>
    private readonly bool foldsLast = model.Width >= GridFold.LeastWidth && !model.HasClosedForm;

    private TabulatedRegime? typical;

    /// <summary>What the tables of one regime take.</summary>
    public long Bytes => (harmful + 2L * model.MomentFactors.Length) * Points * sizeof(float);

    /// <param name="variance">The building's own scatter, which may differ a little from the regime's.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Interpolate(double mean, double variance, TabulatedRegime regime, Span<double> probabilities)
    {
        var stencil = StencilAt(mean, variance, regime);
        var (w0, w1, w2, w3) = ((float)stencil.W0, (float)stencil.W1, (float)stencil.W2, (float)stencil.W3);
        var (width, some, o) = (harmful, 0.0, 0);
        ReadOnlySpan<float> rows = (outcomes.Find(regime) ?? Tabulate(regime)).Span.Slice(stencil.First * width, 4 * width);
        for (; o + 4 <= width; o += 4)
        {
            var near = Vector128.Create(rows[(width + o)..]) * w1 + Vector128.Create(rows[(2 * width + o)..]) * w2;
            var p = near + (Vector128.Create(rows[o..]) * w0 + Vector128.Create(rows[(3 * width + o)..]) * w3);
            var wide = Vector256.WidenLower(Vector128.AndNot(p, Vector128.LessThan(p, Vector128<float>.Zero)).ToVector256());
            wide.CopyTo(probabilities[(1 + o)..]);
            some += wide[0] + wide[1] + (wide[2] + wide[3]);
        }

        for (; o < width; o++)
        {
            var p = rows[width + o] * w1 + rows[2 * width + o] * w2 + (rows[o] * w0 + rows[3 * width + o] * w3);
            some += probabilities[1 + o] = p < 0 ? 0 : p;
        }

        probabilities[0] = some < 1 ? 1 - some : 0;
        for (o = 1; some > 1 && o <= width; o++)
        {
            probabilities[o] /= some;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ShareMoments MomentsAt(double mean, double variance, TabulatedRegime regime)
    {
        var (stencil, table) = (StencilAt(mean, variance, regime), Moments(regime));
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        double Row(int moment) => stencil.Read(table.Span, moment * Points);
        return model.HasSecond ? new(Row(0), Row(1), Row(2), Row(3), Row(4)) : new(Row(0), Row(1));
    }

    /// <summary>About how much its loss grows with the shaking around a mean of the lead measure, as a weight.</summary>
    public ShareMoments FrailtyAt(double mean)
    {
        const double Variance = 0.5;
        typical ??= cache.Regimes.Nearest(model.Signature.TypicalRegime(Variance), mean: 0, Grain.Fine, likely: null);
        var (below, above) = (MomentsAt(mean - 0.25, Variance, typical), MomentsAt(mean + 0.25, Variance, typical));
        return new ShareMoments(above.First - below.First, 0, above.Second - below.Second).AsWeight();
    }

    /// <summary>A row over the grid for each of the <see cref="ShareMoments"/> that the model has, in their order.</summary>
    public TableRows Moments(TabulatedRegime regime) => moments.Find(regime) ?? TabulateMoments(regime);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Stencil StencilAt(double mean, double variance, TabulatedRegime regime) => Stencil.At(
        double.ClampNative((mean - origin) / Signature.Step, 1, Points - 2.001),
        (variance - regime.Value.Variance) / (Signature.Step * Signature.Step));

    /// <summary>The harmful outcomes at the first point, then at the next, since a reader wants them all at a few.</summary>
    private TableRows Tabulate(TabulatedRegime regime)
    {
        var rented = ArrayPool<float>.Shared.Rent((harmful + 1) * Points);
        model.Combine(states => foldsLast ? states.Unfolded(regime) : states.Folded(regime), rented);
        var rows = rented.AsSpan(Points, harmful * Points);
        if (foldsLast)
        {
            GridFold.Of(regime.Value.Variance, truncation).Apply(rows);
        }

        Narrow.Flush(rows);
        var table = cache.NewTable(rows.Length);
        var byPoint = table.Span;
        for (var o = 0; o < harmful; o++)
        {
            for (var point = 0; point < Points; point++)
            {
                byPoint[point * harmful + o] = rows[o * Points + point];
            }
        }

        ArrayPool<float>.Shared.Return(rented);
        return outcomes.Keep(regime, table);
    }

    private TableRows TabulateMoments(TabulatedRegime regime)
    {
        var table = foldsLast ? FoldedMoments(regime) : RawMoments(states => states.Folded(regime));
        var rows = table.Span;
        for (var i = 0; i < Points; i++)
        {
            rows[Points + i] -= rows[i] * rows[i];
            if (model.HasSecond)
            {
                rows[3 * Points + i] -= rows[i] * rows[2 * Points + i];
                rows[4 * Points + i] -= rows[2 * Points + i] * rows[2 * Points + i];
            }
        }

        Narrow.Flush(rows, LeastMoment);
        return moments.Keep(regime, table);
    }

    private TableRows FoldedMoments(TabulatedRegime regime)
    {
        var unfolded = unfoldedMoments.Find(regime.Unfolded)
            ?? unfoldedMoments.Keep(regime.Unfolded, RawMoments(states => states.Unfolded(regime)));
        var table = cache.NewTable(unfolded.Span.Length);
        unfolded.Span.CopyTo(table.Span);
        GridFold.Of(regime.Value.Variance, truncation).Apply(table.Span);
        return table;
    }

    /// <summary>About zero, not about the mean.</summary>
    private TableRows RawMoments(Converter<JointStates, StateRows> rowsOf)
    {
        var rented = ArrayPool<float>.Shared.Rent((harmful + 1) * Points);
        var raw = cache.NewTable(model.MomentFactors.Length * Points);
        raw.Span.Clear();
        model.Combine(rowsOf, rented);
        foreach (var (moment, factors) in model.MomentFactors.Index())
        {
            for (var o = 1; o <= harmful; o++)
            {
                Sums.AddScaled(raw.Span[(moment * Points)..], rented.AsSpan(o * Points, Points), (float)factors[o]);
            }
        }

        ArrayPool<float>.Shared.Return(rented);
        return raw;
    }
}
