using System.Runtime.CompilerServices;

namespace QuakePipeline.Convolution;

/// <summary>
/// Weights for four evenly spaced values of a smooth function that give its mean over a narrow spread about a point between the
/// middle two. With no spread it is cubic interpolation.
/// </summary>
/// <param name="First">The index of the first of the four.</param>
internal readonly record struct Stencil(int First, double W0, double W1, double W2, double W3)
{
    /// <param name="position">In steps from the value of index 0.</param>
    /// <param name="variance">In steps squared. It may be slightly negative, which takes spread away.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Stencil At(double position, double variance)
    {
        var below = Math.Floor(position);
        var (t, half) = (position - below, variance / 2);
        var s = 1 - t;
        var (outer, inner) = (t * s * (1.0 / 6), (1 + t) * (1 + s) / 2);
        return new(
            double.ConvertToIntegerNative<int>(below) - 1,
            half * s - outer * (1 + s),
            inner * s + half * (t - 2 * s),
            inner * t + half * (s - 2 * t),
            half * t - outer * (1 + t));
    }

    /// <summary>Applies it to the row of a table that starts at an index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Read(ReadOnlySpan<float> table, int row)
    {
        var values = table.Slice(row + First, 4);
        return W0 * values[0] + W1 * values[1] + (W2 * values[2] + W3 * values[3]);
    }
}
