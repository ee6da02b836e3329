namespace QuakePipeline.Convolution;

/// <summary>The probabilities of independent components' states, each as a row over the signature's grid.</summary>
/// <param name="Widths">The number of each component's states.</param>
/// <param name="Rows">The first component's rows, then the next one's.</param>
internal sealed record StateRows(int[] Widths, TableRows Rows);
