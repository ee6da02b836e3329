using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace QuakePipeline.Convolution;

/// <summary>Neighbouring points of a row over the grid: few enough to stay in registers, enough to keep a core busy.</summary>
internal readonly struct Tile(Vector<float> a, Vector<float> b, Vector<float> c, Vector<float> d)
{
    private readonly Vector<float> a = a, b = b, c = c, d = d;

    public static int Length => 4 * Vector<float>.Count;

    public static Tile One => new(Vector<float>.One, Vector<float>.One, Vector<float>.One, Vector<float>.One);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Tile operator +(Tile x, Tile y) => new(x.a + y.a, x.b + y.b, x.c + y.c, x.d + y.d);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Tile operator *(Tile x, Tile y) => new(x.a * y.a, x.b * y.b, x.c * y.c, x.d * y.d);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Tile operator *(Tile x, float y) => new(x.a * y, x.b * y, x.c * y, x.d * y);

    /// <summary>The points of a row from one on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref Tile At(Span<float> row, int start) =>
        ref Unsafe.As<float, Tile>(ref MemoryMarshal.GetReference(row.Slice(start, Length)));
}
