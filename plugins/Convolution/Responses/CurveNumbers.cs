using System.Runtime.CompilerServices;

namespace QuakePipeline.Convolution;

/// <summary>
/// Numbers damage curves by their content. Each batch brings instances of its own, and equal ones must share their tables.
/// </summary>
internal sealed class CurveNumbers
{
    private readonly ConditionalWeakTable<DamageCurve, StrongBox<int>> byInstance = [];
    private readonly Dictionary<double[], int> byContent = new(ArrayComparer<double>.Instance);

    public int Of(DamageCurve curve)
    {
        if (!byInstance.TryGetValue(curve, out var number))
        {
            double[] own = curve switch
            {
                ConstantCurve constant => [0, constant.Probability],
                LognormalCurve lognormal => [1, lognormal.Median, lognormal.Beta],
                SteppedCurve stepped => [2, .. stepped.Levels, .. stepped.Probabilities],
                TabulatedCurve table => [3, .. table.Levels, .. table.Probabilities],
                MagnitudeCurve byMagnitude => [4, .. byMagnitude.Magnitudes],
                EitherCurve => [5],
                GreaterCurve => [6],
                LesserCurve => [7],
                _ => throw new System.Diagnostics.UnreachableException($"{curve.GetType().Name} has no number."),
            };
            double[] content = curve is ShakingCurve { Measure: var measure }
                ? [.. own, (int)measure.Kind, measure.PeriodS ?? -1]
                : [.. own, .. curve.Terms().Select(term => (double)Of(term))];
            byContent.TryAdd(content, byContent.Count);
            byInstance.Add(curve, number = new(byContent[content]));
        }

        return number.Value;
    }
}
