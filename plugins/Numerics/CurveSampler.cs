using System.Diagnostics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace QuakePipeline.Numerics;

/// <summary>Evaluates damage curves at a fixed list of shakings, each instance once. It is for one thread.</summary>
/// <param name="points">The number of shakings.</param>
/// <param name="shaking">
/// A measure's value at each point, on its scale (<see cref="IntensityMeasure.ToScale"/>); minus infinity is no shaking.
/// It is asked once for each measure.
/// </param>
/// <param name="magnitude">The earthquake's magnitude, which a <see cref="MagnitudeCurve"/> needs.</param>
public sealed class CurveSampler(int points, Func<IntensityMeasure, double[]> shaking, double? magnitude)
{
    /// <summary>A step counts as reached from this far below it, so that rounding cannot lose a whole intensity.</summary>
    private const double StepTolerance = 1e-9;

    private const int NearbyKnots = 8;

    private readonly Dictionary<DamageCurve, Memory<double>> sampled = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<IntensityMeasure, double[]> scaledOf = [];
    private readonly Dictionary<IntensityMeasure, Memory<double>> levelsOf = [];

    /// <summary>Gives room for so many values, which need not be cleared.</summary>
    public Func<int, Memory<double>> Allocate { get; init; } = length => new double[length];

    /// <summary>The curve's probability at each point.</summary>
    public ReadOnlySpan<double> Of(DamageCurve curve)
    {
        if (!sampled.TryGetValue(curve, out var values))
        {
            values = Allocate(points);
            Sample(curve, values.Span);
            sampled[curve] = values;
        }

        return values.Span;
    }

    private void Sample(DamageCurve curve, Span<double> values)
    {
        switch (curve)
        {
            case ConstantCurve constant:
                values.Fill(constant.Probability);
                break;
            case LognormalCurve lognormal:
                Lognormal(lognormal, values);
                break;
            case SteppedCurve stepped:
                Stepped(stepped, values);
                break;
            case TabulatedCurve tabulated:
                Tabulated(tabulated, values);
                break;
            case EitherCurve either:
                TensorPrimitives.Subtract(1, Of(either.First), values);
                TensorPrimitives.FusedMultiplyAdd(values, Of(either.Second), Of(either.First), values);
                break;
            case GreaterCurve greater:
                TensorPrimitives.Max(Of(greater.First), Of(greater.Second), values);
                break;
            case LesserCurve lesser:
                TensorPrimitives.Min(Of(lesser.First), Of(lesser.Second), values);
                break;
            case MagnitudeCurve byMagnitude:
                AtMagnitude(byMagnitude, values);
                break;
            default:
                throw new UnreachableException($"{curve.GetType().Name} has no sampler.");
        }
    }

    private ReadOnlySpan<double> Scaled(IntensityMeasure measure)
    {
        if (!scaledOf.TryGetValue(measure, out var values))
        {
            scaledOf[measure] = values = shaking(measure);
        }

        return values.AsSpan(0, points);
    }

    private ReadOnlySpan<double> Levels(IntensityMeasure measure)
    {
        if (!levelsOf.TryGetValue(measure, out var values))
        {
            levelsOf[measure] = values = Allocate(points);
            var scaled = Scaled(measure);
            var levels = values.Span;
            for (var i = 0; i < points; i++)
            {
                levels[i] = measure.FromScale(scaled[i]);
            }
        }

        return values.Span;
    }

    private void Lognormal(LognormalCurve curve, Span<double> values)
    {
        // An intensity is its own scale, so a curve that is lognormal in it has the logarithm still to take.
        var logarithms = curve.Measure.Kind == MeasureKind.Mmi
            ? Array.ConvertAll(Levels(curve.Measure).ToArray(), intensity => Math.Log(Math.Max(intensity, 0)))
            : Scaled(curve.Measure);
        TensorPrimitives.Subtract(logarithms, Math.Log(curve.Median), values);
        TensorPrimitives.Multiply(values, 1 / Math.Max(curve.Beta, 1e-300), values);
        Gaussian.Cdf(values, values);
    }

    private void Stepped(SteppedCurve curve, Span<double> values)
    {
        var steps = Array.ConvertAll(curve.Levels, level => curve.Measure.ToScale(level) - StepTolerance);
        var scaled = Scaled(curve.Measure);
        var step = -1;
        for (var i = 0; i < points; i++)
        {
            step = LastReached(steps, scaled[i], step);
            values[i] = step < 0 ? 0 : curve.Probabilities[step];
        }
    }

    private void Tabulated(TabulatedCurve curve, Span<double> values)
    {
        var (knots, probabilities) = (curve.Levels, curve.Probabilities);
        var levels = Levels(curve.Measure);
        var knot = -1;
        for (var i = 0; i < points; i++)
        {
            // The logarithm and its inverse may leave a level a rounding short of the first knot, where the curve can jump.
            knot = LastReached(knots, levels[i] * (1 + 1e-14), knot);
            if (knot < 0 || knot == knots.Length - 1)
            {
                values[i] = knot < 0 ? 0 : probabilities[knot];
                continue;
            }

            var along = double.MaxNative(0, (levels[i] - knots[knot]) / (knots[knot + 1] - knots[knot]));
            values[i] = probabilities[knot] + along * (probabilities[knot + 1] - probabilities[knot]);
        }
    }

    private void AtMagnitude(MagnitudeCurve curve, Span<double> values)
    {
        var at = magnitude ?? throw new InvalidOperationException("A curve depends on the magnitude, but none was given.");
        var below = LastReached(curve.Magnitudes, at, -1);
        if (below < 0 || below == curve.Magnitudes.Length - 1 || at == curve.Magnitudes[below])
        {
            Of(curve.Curves[Math.Max(below, 0)]).CopyTo(values);
            return;
        }

        var weight = (at - curve.Magnitudes[below]) / (curve.Magnitudes[below + 1] - curve.Magnitudes[below]);
        var lower = Of(curve.Curves[below]);
        TensorPrimitives.Subtract(Of(curve.Curves[below + 1]), lower, values);
        TensorPrimitives.FusedMultiplyAdd(values, weight, lower, values);
    }

    /// <summary>The index of the last rising knot at or below a value, or -1.</summary>
    /// <param name="guess">The answer for the point before. Points mostly rise, a few knots at a time.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int LastReached(double[] knots, double value, int guess)
    {
        var last = guess < 0 || knots[guess] <= value ? guess : -1;
        for (var nearby = last + NearbyKnots; last + 1 < knots.Length && knots[last + 1] <= value; last++)
        {
            if (last == nearby)
            {
                return Search(knots, value);
            }
        }

        return last;
    }

    private static int Search(double[] knots, double value)
    {
        var (low, high) = (0, knots.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = knots[middle] <= value ? (middle + 1, high) : (low, middle);
        }

        return low - 1;
    }
}
