namespace QuakePipeline.Benchmarks;

/// <summary>How the time grows with the job, and how little of it a small change costs.</summary>
internal static class ScalingBenchmark
{
    public static int Scale(string[] _)
    {
        Console.WriteLine(
            "| `exceedance`, ten times the | From | Wall, s | Ratio | In stages, s | Ratio |\n|---|---|---|---:|---|---:|");
        Compare("Assets", "10,000", factor => (10_000 * factor, 0, ""));
        Compare("Ruptures", "Cells of 10 km", factor => (10_000, 0, $", cell-km: {10 / Math.Sqrt(factor):0.###}"));
        Compare("Regions", "10", factor => (10_000, 10 * factor, ""));
        return 0;

        static void Compare(string what, string from, Func<int, (int Assets, int Districts, string Settings)> job)
        {
            var (small, large) = (Time(job(1)), Time(job(10)));
            Console.WriteLine(
                $"| {what} | {from} | {small.Wall:0.0} to {large.Wall:0.0} | {large.Wall / small.Wall:0.0} "
                + $"| {small.Stages:0.0} to {large.Stages:0.0} | {large.Stages / small.Stages:0.0} |");
        }

        static (double Wall, double Stages) Time((int Assets, int Districts, string Settings) job)
        {
            using var bench = new Bench();
            bench.Files.WriteInventory(job.Assets, job.Districts);
            return (
                bench.Run(bench.Files.WriteStudy("exceedance", job.Settings, job.Districts > 0)).WallSeconds,
                bench.Work.Seconds);
        }
    }

    public static int Incremental(string[] _)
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

        static void Compare(string change, string kind, int assets, Action<JobFiles> edit)
        {
            // Both runs start alike, or the second would be flattered by the profile that the first leaves.
            using var bench = new Bench();
            bench.Prime(kind);
            bench.Files.WriteInventory(assets);
            var study = bench.Files.WriteStudy(kind);
            var (firstWall, first) = (bench.Run(study).WallSeconds, bench.Work);
            edit(bench.Files);
            var (secondWall, second) = (bench.Run(study).WallSeconds, bench.Work);
            Console.WriteLine(
                $"| {change} | {first.Seconds:0.00} to {second.Seconds:0.00} | 1/{first.Seconds / second.Seconds:0} "
                + $"| {first.Bytes / 1e6:0.0} to {second.Bytes / 1e6:0.0} | 1/{first.Bytes / second.Bytes:0} "
                + $"| {firstWall:0.0} to {secondWall:0.0} |");
        }
    }

    /// <summary>Shelby County's 11,940 buildings and 120 tracts, on made-up ground of 200 to 400 m/s.</summary>
    public static int Real(string[] _)
    {
        Console.WriteLine(
            "| Shelby County by tract | Wall, s | CPU, s | Peak, MB | Wall in five runs, s |\n|---|---:|---:|---:|---|");
        foreach (var library in (string[])["hazus-pga", "hazus-spectral"])
        {
            using var bench = new Bench();
            var run = bench.Run(WriteRealStudy(bench.Files, library));
            Console.WriteLine($"| `{library}` | {run.Cells} | {Bench.OfFive(run, files => WriteRealStudy(files, library))} |");
        }

        return 0;
    }

    public static string WriteRealStudy(JobFiles files, string library)
    {
        files.WriteSources();
        var ground = from i in Enumerable.Range(0, 2500)
                     let vs30 = 200 + 3.6 * (i % 50) + 10 * (1 + Math.Sin(i))
                     select $"{-90.15 + 0.01 * (i % 50):F2},{34.95 + 0.01 * (i / 50):F2},{vs30:F0}";
        File.WriteAllLines(Path.Combine(files.Folder, "vs30.csv"), ground.Prepend("lon,lat,vs30"));
        var path = Path.Combine(files.Folder, "study.yaml");
        File.WriteAllText(path, $$"""
            name: shelby
            inputs:
              inventory: {{ReferenceData.File("data/inventories/nsi/shelby-county-sample.gpkg")}}
              fragility: {{library}}
              sources: sources.geojson
              vs30: vs30.csv
            group-by: {tract: {column: cbfips, first: 11} }
            analyses:
              job: {kind: exceedance, ground-motion: {model: bssa-2014}, measures: {failed: {count: complete} } }
            """);
        return path;
    }
}
