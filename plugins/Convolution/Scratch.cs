using System.Buffers;
using System.Runtime.CompilerServices;

namespace QuakePipeline.Convolution;

/// <summary>Memory for the many short-lived rows of one piece of work, given back all at once. It is for one thread.</summary>
internal sealed class Scratch<T> : IDisposable
    where T : unmanaged
{
    private const int Bytes = 1 << 22;

    private readonly T[] block = ArrayPool<T>.Shared.Rent(Bytes / Unsafe.SizeOf<T>());

    public int Used { get; private set; }

    /// <summary>Not cleared. What does not fit is left to the garbage collector.</summary>
    public Memory<T> Take(int length) => Used + length <= block.Length
        ? block.AsMemory((Used += length) - length, length)
        : GC.AllocateUninitializedArray<T>(length);

    /// <summary>What was taken since <see cref="Used"/> had this value may not be read again.</summary>
    public void GiveBack(int beyond) => Used = beyond;

    public void Dispose() => ArrayPool<T>.Shared.Return(block);
}
