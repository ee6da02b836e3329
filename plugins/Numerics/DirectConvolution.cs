using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace QuakePipeline.Numerics;

/// <summary>
/// Convolution term by term. Unlike a Fourier transform, it keeps the relative accuracy of the smallest masses.
/// </summary>
public static class DirectConvolution
{
    /// <summary>The vectors of sums held in registers: enough to hide the latency of two multiply-add units.</summary>
    private const int Accumulators = 8;

    private const int MostOnStack = 256;

    /// <summary>
    /// Fills <paramref name="result"/> with the first terms of the convolution of two finite sequences, and zeros past its end.
    /// Each term is one chain of fused multiply-adds along the shorter sequence, so its bits do not depend on the vector width.
    /// </summary>
    /// <param name="result">It must overlap neither input.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Convolve(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result)
    {
        var shorter = a.Length <= b.Length ? a : b;
        Sum(a.Length <= b.Length ? b : a, shorter, new EveryIndex(shorter.Length), shorter, result);
    }

    /// <summary>As <see cref="Convolve"/>, but the chains run along the terms of a sequence that is mostly zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ConvolveSparse(ReadOnlySpan<double> dense, ReadOnlySpan<double> sparse, Span<double> result)
    {
        var (weights, indices) = (ArrayPool<double>.Shared.Rent(sparse.Length), ArrayPool<int>.Shared.Rent(sparse.Length));
        var count = 0;
        for (var i = 0; i < sparse.Length; i++)
        {
            (weights[count], indices[count]) = (sparse[i], i);
            count += sparse[i] != 0 ? 1 : 0;
        }

        Sum(dense, sparse, new SomeIndices(indices, count), weights, result);
        ArrayPool<double>.Shared.Return(weights);
        ArrayPool<int>.Shared.Return(indices);
    }

    /// <param name="weights">The terms of <paramref name="b"/> at the indices.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sum<T>(
        ReadOnlySpan<double> a, ReadOnlySpan<double> b, T indices, ReadOnlySpan<double> weights, Span<double> result)
        where T : struct, IIndices
    {
        if (result.Overlaps(a) || result.Overlaps(b))
        {
            throw new ArgumentException("The result overlaps an input.", nameof(result));
        }

        var terms = a.IsEmpty || b.IsEmpty ? 0 : Math.Min(result.Length, a.Length + b.Length - 1);
        result[terms..].Clear();
        a = a[..Math.Min(a.Length, terms)];

        // A block's length of zeros on either side lets every load run past the ends; one more block holds the last sums.
        var block = Accumulators * Vector<double>.Count;
        var size = a.Length + 3 * block;
        var rented = size > MostOnStack ? ArrayPool<double>.Shared.Rent(size) : null;
        var scratch = rented is null ? stackalloc double[size] : rented.AsSpan(0, size);
        scratch[..block].Clear();
        a.CopyTo(scratch[block..]);
        scratch.Slice(block + a.Length, block).Clear();

        for (int start = 0, first = 0, end = 0; start < terms; start += block)
        {
            (first, end) = (indices.CountBelow(start - a.Length + 1, first), indices.CountBelow(start + block, end));
            var isWhole = start + block <= terms;
            SumBlock(indices, weights[..end], first, scratch, block + start, isWhole ? result[start..] : scratch[^block..]);
            if (!isWhole)
            {
                scratch[^block..][..(terms - start)].CopyTo(result[start..]);
            }
        }

        if (rented is not null)
        {
            ArrayPool<double>.Shared.Return(rented);
        }
    }

    /// <summary><c>sums[k]</c> becomes the sum from the first i on of <c>weights[i] * padded[at + k - indices[i]]</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumBlock<T>(
        T indices, ReadOnlySpan<double> weights, int first, ReadOnlySpan<double> padded, int at, Span<double> sums)
        where T : struct, IIndices
    {
        var width = (nuint)Vector<double>.Count;
        Vector<double> s0 = default, s1 = default, s2 = default, s3 = default;
        Vector<double> s4 = default, s5 = default, s6 = default, s7 = default;
        for (var i = first; i < weights.Length; i++)
        {
            var weight = Vector.Create(weights[i]);
            ref var source = ref Unsafe.Add(ref MemoryMarshal.GetReference(padded), at - indices[i]);
            s0 = Vector.FusedMultiplyAdd(weight, Vector.LoadUnsafe(ref source), s0);
            s1 = Vector.FusedMultiplyAdd(weight, Vector.LoadUnsafe(ref source, width), s1);
            s2 = Vector.FusedMultiplyAdd(weight, Vector.LoadUnsafe(ref source, 2 * width), s2);
            s3 = Vector.FusedMultiplyAdd(weight, Vector.LoadUnsafe(ref source, 3 * width), s3);
            s4 = Vector.FusedMultiplyAdd(weight, Vector.LoadUnsafe(ref source, 4 * width), s4);
            s5 = Vector.FusedMultiplyAdd(weight, Vector.LoadUnsafe(ref source, 5 * width), s5);
            s6 = Vector.FusedMultiplyAdd(weight, Vector.LoadUnsafe(ref source, 6 * width), s6);
            s7 = Vector.FusedMultiplyAdd(weight, Vector.LoadUnsafe(ref source, 7 * width), s7);
        }

        var vectors = MemoryMarshal.Cast<double, Vector<double>>(sums);
        (vectors[0], vectors[1], vectors[2], vectors[3]) = (s0, s1, s2, s3);
        (vectors[4], vectors[5], vectors[6], vectors[7]) = (s4, s5, s6, s7);
    }

    /// <summary>The rising places of the terms that count.</summary>
    private interface IIndices
    {
        int this[int term] { get; }

        /// <param name="atLeast">No more than the answer.</param>
        int CountBelow(int index, int atLeast);
    }

    private readonly struct EveryIndex(int count) : IIndices
    {
        public int this[int term] => term;

        public int CountBelow(int index, int atLeast) => Math.Clamp(index, 0, count);
    }

    private readonly struct SomeIndices(int[] indices, int count) : IIndices
    {
        public int this[int term] => indices[term];

        public int CountBelow(int index, int atLeast)
        {
            while (atLeast < count && indices[atLeast] < index)
            {
                atLeast++;
            }

            return atLeast;
        }
    }
}
