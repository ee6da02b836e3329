using QuakePipeline.Benchmarks;

// Each benchmark takes the arguments after its name and returns an exit code.
var benchmarks = new SortedDictionary<string, (string Summary, Func<string[], int> Run)>
{
    ["accuracy"] = ("the exceedance job, beside a reference with nothing binned", AccuracyBenchmark.Run),
    ["counts"] = ("the distribution of failed buildings, beside SciPy and R's PoissonBinomial", CountBenchmark.Run),
    ["decluster"] = ("declustering up to a million events, beside comparing every pair", DeclusterBenchmark.Run),
    ["fragility"] = ("the fragility and liquefaction stages on one batch of assets", FragilityBenchmark.Run),
    ["hazard"] = ("tying curves and computing site hazard, beside a plain sum over ruptures", HazardBenchmark.Run),
    ["latency"] = (
        "result pages and map tiles of a million buildings for 50 readers, beside an empty route",
        LatencyBenchmark.Run),
    ["incremental"] = ("a run after a small change, beside the first", IncrementalBenchmark.Run),
    ["ingest"] = ("reading and storing a million rows, beside plain COPY", IngestBenchmark.Run),
    ["jobs"] = ("whole runs, beside NumPy and plain COPY; or give pairs such as: annual 10000000", JobsBenchmark.Run),
    ["memory"] = ("a worker's memory for more and more counties of real buildings", MemoryBenchmark.Run),
    ["real"] = ("exceedance for Shelby County by tract", ScalingBenchmark.Real),
    ["scale"] = ("ten times the assets, ruptures and regions", ScalingBenchmark.Scale),
    ["stages"] = ("time and memory by stage, with a worker for each; takes the same pairs as jobs", StagesBenchmark.Run),
    ["workers"] = ("one RabbitMQ worker against two", _ => WorkersBenchmark.Run()),
};

// Those of docs/performance.md.
string[] manual = ["jobs", "real", "memory", "accuracy", "counts", "scale", "incremental", "workers"];
benchmarks["all"] = ($"one after another: {string.Join(", ", manual)}", _ => manual.Max(name =>
{
    Console.WriteLine($"\n## {name}: {benchmarks[name].Summary}\n");
    return benchmarks[name].Run([]);
}));

if (args.Length > 0 && benchmarks.TryGetValue(args[0], out var chosen))
{
    return chosen.Run(args[1..]);
}

Console.Error.WriteLine("Usage: dotnet run -c Release --project tests/Benchmarks -- BENCHMARK");
foreach (var (name, benchmark) in benchmarks)
{
    Console.Error.WriteLine($"  {name,-12}{benchmark.Summary}");
}

return 2;
