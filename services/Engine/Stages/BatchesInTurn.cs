using System.Collections;
using QuakePipeline.Store;

namespace QuakePipeline.Engine;

/// <summary>
/// A long list of batches, of which only the one last asked for is in memory. Asking for another blocks while it is fetched,
/// which a stage's own thread can afford.
/// </summary>
internal sealed class BatchesInTurn<T>(BatchStore store, string[] hashes, CancellationToken cancellation) : IReadOnlyList<T>
{
    private readonly Lock gate = new();
    private (int Index, T Batch)? last;

    public int Count => hashes.Length;

    public T this[int index]
    {
        get
        {
            lock (gate)
            {
                if (last?.Index != index)
                {
                    last = (index, store.GetAsync<T>(hashes[index], cancellation).GetAwaiter().GetResult());
                }

                return last.Value.Batch;
            }
        }
    }

    public IEnumerator<T> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
