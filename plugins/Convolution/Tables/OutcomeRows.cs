using System.Buffers;
using System.Runtime.CompilerServices;

namespace QuakePipeline.Convolution;

/// <summary>
/// Turns the rows of components' states into rows of a model's outcomes, all over the grid. It may be asked from many threads.
/// </summary>
/// <remarks>
/// It works a <see cref="Tile"/> at a time, so that the product for every combination of states stays in the nearest cache. Each
/// point is one chain of sums, whose bits do not depend on the vector width.
/// </remarks>
internal sealed class OutcomeRows
{
    private const int Points = Signature.Points;

    private readonly JointStates[] classes;
    private readonly int combinations;

    /// <summary>What leads to each outcome. The combinations of all the classes are numbered one after another.</summary>
    private readonly Way[][] ways;

    public OutcomeRows(ClassOutcomes[] classes, int outcomes)
    {
        this.classes = Array.ConvertAll(classes, one => one.States);
        var found = new List<Way>?[outcomes];
        foreach (var (states, transitions) in classes)
        {
            foreach (var way in transitions)
            {
                (found[way.Outcome] ??= []).Add(new(combinations + way.Combination, (float)way.Weight));
            }

            combinations += states.Count;
        }

        ways = Array.ConvertAll(found, some => some?.ToArray() ?? []);
    }

    /// <summary>Fills a row for each outcome.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Converter<JointStates, StateRows> rowsOf, Span<float> rows)
    {
        var (given, products) = (Array.ConvertAll(classes, rowsOf), ArrayPool<Tile>.Shared.Rent(combinations));
        for (var next = 0; next < Points; next += Tile.Length)
        {
            // The last tile overlaps the one before.
            var (start, filled) = (Math.Min(next, Points - Tile.Length), 0);
            foreach (var states in given)
            {
                filled += Multiply(states, start, products.AsSpan(filled));
            }

            for (var outcome = 0; outcome < ways.Length; outcome++)
            {
                var sum = default(Tile);
                foreach (ref readonly var way in ways[outcome].AsSpan())
                {
                    sum += products[way.Combination] * way.Weight;
                }

                Tile.At(rows, outcome * Points + start) = sum;
            }
        }

        ArrayPool<Tile>.Shared.Return(products);
    }

    /// <summary>Each component in turn spreads the products so far over its states, in place and so from the last.</summary>
    /// <returns>The number of combinations.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Multiply(StateRows states, int start, Span<Tile> products)
    {
        var count = 1;
        var rows = states.Rows.Span;
        products[0] = Tile.One;
        foreach (var width in states.Widths)
        {
            for (var k = count - 1; k >= 0; k--)
            {
                var soFar = products[k];
                for (var state = 0; state < width; state++)
                {
                    products[k * width + state] = soFar * Tile.At(rows, state * Points + start);
                }
            }

            count *= width;
            rows = rows[(width * Points)..];
        }

        return count;
    }

    private readonly record struct Way(int Combination, float Weight);
}
