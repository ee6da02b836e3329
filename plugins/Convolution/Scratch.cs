using System.Buffers;

namespace QuakePipeline.Convolution;

/// <summary>Memory for the many short-lived rows of one piece of work, given back all at once. It is for one thread.</summary>
internal sealed class Scratch : IDisposable
{
    private const int Length = 1 << 19;

    private readonly double[] block = ArrayPool<double>.Shared.Rent(Length);
    private int used;

    /// <summary>Not cleared. What does not fit is left to the garbage collector.</summary>
    public Memory<double> Take(int length) => used + length <= block.Length
        ? block.AsMemory((used += length) - length, length)
        : GC.AllocateUninitializedArray<double>(length);

    /// <summary>Nothing that was taken may be read after this.</summary>
    public void Reset() => used = 0;

    public void Dispose() => ArrayPool<double>.Shared.Return(block);
}
