using System.Numerics;
using System.Runtime.InteropServices;

namespace QuakePipeline.Convolution;

/// <summary>
/// Tables are floats, to halve their memory and time. Subnormal ones would slow every sum, so tiny values become 0.
/// </summary>
internal static class Narrow
{
    public const float Least = 1e-36f;

    public static void Flush(Span<float> values, float least = Least)
    {
        var vectors = MemoryMarshal.Cast<float, Vector<float>>(values);
        foreach (ref var vector in vectors)
        {
            vector = Vector.AndNot(vector, Vector.LessThan<float>(Vector.Abs(vector), Vector.Create(least)));
        }

        foreach (ref var value in values[(vectors.Length * Vector<float>.Count)..])
        {
            value = Math.Abs(value) < least ? 0 : value;
        }
    }
}
