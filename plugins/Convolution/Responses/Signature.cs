namespace QuakePipeline.Convolution;

/// <summary>The measures that a response reads, the lead first, and the grid on which its tables stand.</summary>
/// <param name="magnitudeRanges">Where its curves change with the magnitude, rising.</param>
internal sealed class Signature(IntensityMeasure[] measures, (double From, double To)[] magnitudeRanges)
{
    public const double Step = 1.0 / 16;
    public const int Points = 225;

    public IntensityMeasure[] Measures => measures;

    public IntensityMeasure Lead => measures[0];

    /// <summary>The first point. The grid spans 0.00005 g to 55 g, the like in velocity, or intensities 0 to 14.</summary>
    public double Origin { get; } = measures[0].Kind == MeasureKind.Mmi ? 0 : TypicalOf(measures[0]) - 7.7;

    /// <summary>The shaking at which ordinary buildings begin to suffer.</summary>
    public double Typical => TypicalOf(Lead);

    /// <summary>Its curves read one measure, and not the magnitude.</summary>
    public bool IsPlain => measures.Length == 1 && magnitudeRanges.Length == 0;

    public double[] Grid => field ??= [.. Enumerable.Range(0, Points).Select(point => Origin + point * Step)];

    public Regime RegimeOf(ReadOnlySpan<Motion> motions, double explained, double? magnitude) =>
        Regime.Of(motions[..measures.Length], explained, magnitudeRanges.Length == 0 ? 0 : Standing(magnitude));

    /// <summary>In a large earthquake whose measures are all typical together.</summary>
    public Regime TypicalRegime(double variance)
    {
        var motions = Array.ConvertAll(measures, measure => new Motion(TypicalOf(measure), 0, 0));
        return RegimeOf(motions, explained: 0, magnitude: 7) with { Variance = variance };
    }

    private static double TypicalOf(IntensityMeasure measure) => measure.Kind switch
    {
        MeasureKind.Mmi => 6,
        MeasureKind.Pgv => 2.2,
        _ => -2.3,
    };

    /// <summary>The magnitude itself where the curves change with it, and otherwise the edge of its level stretch.</summary>
    private double Standing(double? given)
    {
        var magnitude = given ?? throw new InvalidOperationException("A curve depends on the magnitude, but none was given.");
        var standing = magnitudeRanges[0].From;
        foreach (var (from, to) in magnitudeRanges)
        {
            standing = magnitude > from ? Math.Max(standing, Math.Min(magnitude, to)) : standing;
        }

        return standing;
    }
}
