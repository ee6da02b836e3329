using System.Collections.Concurrent;
using QuakePipeline.Numerics;

namespace QuakePipeline.Convolution;

/// <summary>Folds normal scatter into a smooth curve that is sampled on the grid, and level beyond its ends.</summary>
internal sealed class GridFold
{
    /// <summary>Curves narrower than this are too sharp for the grid.</summary>
    public const double LeastWidth = 0.1;

    /// <summary>Scatter beyond this many standard deviations holds 1e-12 of the probability.</summary>
    private const double Reach = 7;

    /// <summary>Times the least weight, this is still a normal float.</summary>
    private const float LeastValue = 1e-24f;

    private static readonly ConcurrentDictionary<(double Variance, double? Truncation), GridFold> Known = [];

    private readonly float[] taps;
    private readonly int half;

    private GridFold(double variance, double? truncation)
    {
        var sigma = Math.Sqrt(variance) / Signature.Step;
        var reach = Math.Min(Reach, truncation ?? Reach) * sigma;
        half = (int)reach + 2;
        var weights = new double[2 * half + 1];
        if (reach == 0)
        {
            weights[half] = 1;
        }
        else if (truncation is null && sigma >= 1.5)
        {
            // For a smooth integrand, the trapezoid rule on the grid itself is as good as any.
            weights = [.. Enumerable.Range(-half, weights.Length).Select(i => Gaussian.Density(i / sigma))];
        }
        else
        {
            var (nodes, widths) = (new List<double>(), new List<double>());
            Panels.Cover(-reach, reach, sigma, Enumerable.Range(-half, weights.Length).Select(i => (double)i), nodes, widths);
            foreach (var (node, width) in nodes.Zip(widths))
            {
                var (first, w0, w1, w2, w3) = Stencil.At(half + node, 0);
                Sums.AddScaled(weights.AsSpan(first), [w0, w1, w2, w3], width * Gaussian.Density(node / sigma));
            }
        }

        var total = Sums.Of(weights);
        taps = Array.ConvertAll(weights, weight => (float)(weight / total));
    }

    /// <param name="variance">A regime's, which is rounded, so that there are few.</param>
    public static GridFold Of(double variance, double? truncation) =>
        Known.GetOrAdd((variance, truncation), static key => new(key.Variance, key.Truncation));

    /// <summary>
    /// Folds each row in place. Each point is one chain of sums, so its bits do not depend on the vector width.
    /// </summary>
    public void Apply(Span<float> rows)
    {
        Span<float> padded = stackalloc float[Signature.Points + 2 * half + Tile.Length];
        Span<float> sums = stackalloc float[Signature.Points + Tile.Length];
        for (; !rows.IsEmpty; rows = rows[Signature.Points..])
        {
            var row = rows[..Signature.Points];
            padded[..half].Fill(row[0]);
            row.CopyTo(padded[half..]);
            padded[(half + row.Length)..].Fill(row[^1]);
            Narrow.Flush(padded, LeastValue);
            for (var start = 0; start < row.Length; start += Tile.Length)
            {
                var sum = default(Tile);
                for (var i = 0; i < taps.Length; i++)
                {
                    sum += Tile.At(padded, start + i) * taps[i];
                }

                Tile.At(sums, start) = sum;
            }

            sums[..row.Length].CopyTo(row);
        }
    }
}
