namespace QuakePipeline.Benchmarks;

/// <summary>How little of a run's computing and writing a small change costs.</summary>
internal static class IncrementalBenchmark
{
    public static int Run(string[] _)
    {
        Console.WriteLine("| Change | In stages, s | Share | Written, MB | Share | Wall, s |\n|---|---|---:|---|---:|---|");
        Compare("The rates alone, in `exceedance` of 10,000 assets", "exceedance", 10_000, files =>
            files.WriteSources(rateFactor: 1.1));
        foreach (var assets in (int[])[100_000, 1_000_000])
        {
            Compare($"1% of the assets in one district, in `annual` of {assets:N0}", "annual", assets, files =>
                files.WriteInventory(assets, editedSites: site => site % 100 is >= 40 and < 50 && site / 100 is >= 40 and < 50));
        }

        return 0;
    }

    /// <summary>Prints the pair of runs with the median share of computing, of five where they are short.</summary>
    private static void Compare(string change, string kind, int assets, Action<JobFiles> edit)
    {
        Pair[] pairs =
            [.. Enumerable.Range(0, assets <= 100_000 ? 5 : 1).Select(_ => Time(kind, assets, edit)).OrderBy(pair => pair.Gain)];
        var (first, second) = pairs[pairs.Length / 2];
        var range = pairs.Length > 1 ? $" (1/{pairs[0].Gain:0} to 1/{pairs[^1].Gain:0})" : "";
        Console.WriteLine(
            $"| {change} | {first.Seconds:0.00} to {second.Seconds:0.00} | 1/{first.Seconds / second.Seconds:0}{range} "
            + $"| {first.Bytes / 1e6:0.0} to {second.Bytes / 1e6:0.0} | 1/{first.Bytes / second.Bytes:0} "
            + $"| {first.WallSeconds:0.0} to {second.WallSeconds:0.0} |");
    }

    private static Pair Time(string kind, int assets, Action<JobFiles> edit)
    {
        // Both runs start alike, or the second would be flattered by the profile that the first leaves.
        using var bench = new Bench();
        bench.Prime(kind);
        bench.Files.WriteInventory(assets);
        var study = bench.Files.WriteStudy(kind);
        var first = Run();
        edit(bench.Files);
        return new(first, Run());

        Work Run()
        {
            var (wall, (seconds, bytes)) = (bench.Run(study).WallSeconds, bench.Work);
            return new(wall, seconds, bytes);
        }
    }

    private sealed record Work(double WallSeconds, double Seconds, double Bytes);

    private sealed record Pair(Work First, Work Second)
    {
        public double Gain => First.Seconds / Second.Seconds;
    }
}
