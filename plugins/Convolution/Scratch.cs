using System.Buffers;
using System.Runtime.CompilerServices;

namespace QuakePipeline.Convolution;

/// <summary>Memory for the many short-lived rows of one piece of work, given back all at once. It is for one thread.</summary>
internal sealed class Scratch<T> : IDisposable
    where T : unmanaged
{
    private const int Bytes = 1 << 22;

    private readonly T[] block = ArrayPool<T>.Shared.Rent(Bytes / Unsafe.SizeOf<T>());
    private int used;

    /// <summary>Not cleared. What does not fit is left to the garbage collector.</summary>
    public Memory<T> Take(int length) => used + length <= block.Length
        ? block.AsMemory((used += length) - length, length)
        : GC.AllocateUninitializedArray<T>(length);

    /// <summary>Nothing that was taken may be read after this.</summary>
    public void Reset() => used = 0;

    public void Dispose() => ArrayPool<T>.Shared.Return(block);
}
