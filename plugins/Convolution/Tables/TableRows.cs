namespace QuakePipeline.Convolution;

/// <summary>The numbers of one table. It is a class so that another thread sees all of it or none.</summary>
internal sealed class TableRows(float[] block, int start, int length)
{
    public Span<float> Span => block.AsSpan(start, length);
}
