namespace QuakePipeline.Benchmarks;

/// <summary>How the time grows with the job, and with the variety of real buildings.</summary>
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
