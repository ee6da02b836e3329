using QuakePipeline.Store;

namespace QuakePipeline.Engine;

/// <summary>A batch in the store, known by its hash alone.</summary>
internal record Stored(string Hash);

/// <inheritdoc />
internal record Stored<T>(string Hash) : Stored(Hash)
{
    /// <summary>
    /// Stands for the batch as an argument of a stage call. The call is taken apart, so this is never evaluated.
    /// </summary>
    public T Input => throw new InvalidOperationException($"Batch {Hash} can be an argument of a stage call only.");
}

/// <summary>A batch in the store, with its content at hand.</summary>
internal sealed record Loaded<T>(string Hash, T Value) : Stored<T>(Hash)
{
    /// <summary>The same batch, without holding its content in memory.</summary>
    public Stored<T> Handle => new(Hash);
}

internal static class StoredBatches
{
    /// <summary>
    /// Stands for a list of batches as an argument of a stage call, as <see cref="Stored{T}.Input"/> does for one.
    /// </summary>
    public static IReadOnlyList<T> Inputs<T>(this IEnumerable<Stored<T>> batches) => [.. batches.Select(batch => batch.Input)];

    /// <summary>As <see cref="Inputs"/>, for a list as long as the inventory that the stage reads in order.</summary>
    public static IReadOnlyList<T> InTurn<T>(this IEnumerable<Stored<T>> batches) => batches.Inputs();

    public static async Task<Loaded<T>> LoadAsync<T>(this BatchStore store, Stored<T> batch, CancellationToken cancellation) =>
        new(batch.Hash, await store.GetAsync<T>(batch.Hash, cancellation));
}
