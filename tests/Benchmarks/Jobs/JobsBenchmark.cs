using System.Text.RegularExpressions;

namespace QuakePipeline.Benchmarks;

/// <summary>
/// Whole runs with new inputs on an existing store, each beside a NumPy program of the usual method and a plain COPY.
/// </summary>
internal static partial class JobsBenchmark
{
    private static readonly (string Kind, int Assets)[] Jobs =
    [
        ("annual", 100_000),
        ("scenario", 100_000),
        ("exceedance", 10_000),
        ("annual", 1_000_000),
        ("scenario", 1_000_000),
        ("exceedance", 1_000_000),
    ];

    /// <param name="args">Nothing for every job, or pairs such as <c>annual 10000000</c>.</param>
    public static int Run(string[] args)
    {
        Console.WriteLine(
            $"| Job | Wall, s | CPU, s | Peak, MB | Wall in five runs, s | In {string.Join(", ", Bench.Stages)}, s "
            + "| COPY floor, s | NumPy, s | NumPy over ours | Beside NumPy |\n|---|---:|---:|---:|---|---|---:|---:|---:|---|");
        foreach (var (kind, assets) in JobsOf(args))
        {
            using var bench = new Bench();
            var run = bench.Run(Write(bench.Files));
            var repeated = assets <= 100_000 ? Bench.OfFive(run, Write) : "";

            // Beyond this size the baselines would take longer than all the rest, and their time only grows with the assets.
            var (baseline, comparison) = assets <= (kind == "annual" ? 1_000_000 : 100_000) ? Compare(bench, kind) : (null, "");
            var stages = string.Join(", ", bench.StageSeconds().Select(seconds => $"{seconds:0.0}"));
            Console.WriteLine(
                $"| `{kind}`, {assets:N0} | {run.Cells} | {repeated} | {stages} "
                + $"| {(assets <= 1_000_000 ? bench.CopySeconds() : null):0.0} "
                + $"| {baseline?.WallSeconds:0.0} | {baseline?.WallSeconds / run.WallSeconds:0.0} | {comparison} |");

            string Write(JobFiles files)
            {
                files.WriteInventory(assets);
                return files.WriteStudy(kind);
            }
        }

        // The split takes a second run of each job, which is left to "stages" for those that take many minutes.
        Console.WriteLine();
        StagesBenchmark.Split([.. JobsOf(args).Where(job => job.Assets <= 1_000_000)]);
        return 0;
    }

    public static IEnumerable<(string Kind, int Assets)> JobsOf(string[] args) =>
        args.Length == 0 ? Jobs : args.Chunk(2).Select(pair => (pair[0], int.Parse(pair[1])));

    /// <summary>
    /// The share of the within-event variance that the run moved into the shared term, so that a baseline has the same model.
    /// </summary>
    public static string CorrelationOf(Bench bench) =>
        Correlation().Match(File.ReadAllText(Path.Combine(bench.Results, "job", "accuracy.csv"))).Groups[1].Value;

    private static (Measured Baseline, string Comparison) Compare(Bench bench, string kind)
    {
        var mean = bench.Scalar("SELECT mean FROM results.totals WHERE measure = 'loss' AND region = 'all'");
        if (kind == "annual")
        {
            var (quadrature, coarse) = Measured.Baseline("annual.py", bench.Files.Folder);
            var (_, exact) = Measured.Baseline("annual.py", bench.Files.Folder, Path.Combine(bench.Results, "job", "assets.csv"));
            return (
                quadrature,
                $"worst asset off the closed form by {exact[0]:0e0}; NumPy's total by {Math.Abs(coarse[0] / mean - 1):0e0}");
        }

        var (sampling, figures) = Measured.Baseline($"{kind}.py", bench.Files.Folder, CorrelationOf(bench));
        return (sampling, kind == "scenario"
            ? $"mean {mean / figures[0] - 1:+0e0;-0e0} off the closed form; "
              + $"95% loss {bench.Curve("quantiles", "loss")[0.95] / figures[1] - 1:+0.0%;-0.0%} "
              + $"off 1,000 samples (± {figures[2] / figures[1]:0.0%})"
            : $"100,000 sampled years give the 2,500-year loss to ± {figures[1] / figures[0]:0.0%}");
    }

    [GeneratedRegex(@"correlated at ([0-9.]+)")]
    private static partial Regex Correlation();
}
