using QuakePipeline.Numerics;

namespace QuakePipeline.Tests.Unit.Numerics;

public class DirectConvolutionTests
{
    [Fact]
    public void It_gives_the_bits_of_a_scalar_loop_for_any_lengths()
    {
        var random = new Random(2);
        for (var trial = 0; trial < 400; trial++)
        {
            var most = trial % 4 == 0 ? 400 : 40;
            double[] Draw() => [.. Enumerable.Range(0, random.Next(most)).Select(_ => random.NextDouble())];
            var (a, b) = (Draw(), Draw());
            var result = Enumerable.Repeat(double.NaN, random.Next(a.Length + b.Length + 5)).ToArray();
            DirectConvolution.Convolve(a, b, result);

            var (shorter, longer) = a.Length <= b.Length ? (a, b) : (b, a);
            Assert.Equal(ScalarLoop(shorter, longer, result.Length), result);
        }
    }

    [Fact]
    public void A_sparse_sequence_gives_the_bits_of_a_scalar_loop_along_it()
    {
        var random = new Random(3);
        for (var trial = 0; trial < 400; trial++)
        {
            var (most, filled) = (trial % 4 == 0 ? 400 : 40, random.NextDouble());
            double[] Draw(double share) =>
                [.. Enumerable.Range(0, random.Next(most)).Select(_ => random.NextDouble() < share ? random.NextDouble() : 0)];
            var (dense, sparse) = (Draw(1), Draw(filled * filled));
            var result = Enumerable.Repeat(double.NaN, random.Next(dense.Length + sparse.Length + 5)).ToArray();
            DirectConvolution.ConvolveSparse(dense, sparse, result);

            Assert.Equal(ScalarLoop(sparse, dense, result.Length), result);
        }
    }

    [Fact]
    public void A_result_that_overlaps_an_input_is_refused()
    {
        double[] values = [1, 2, 3];
        Assert.Throws<ArgumentException>(() => DirectConvolution.Convolve(values, [1.0], values));
    }

    private static double[] ScalarLoop(double[] along, double[] other, int terms)
    {
        var sums = new double[terms];
        for (var i = 0; i < along.Length; i++)
        {
            for (var j = 0; j < other.Length && i + j < terms; j++)
            {
                sums[i + j] = Math.FusedMultiplyAdd(along[i], other[j], sums[i + j]);
            }
        }

        return sums;
    }
}
