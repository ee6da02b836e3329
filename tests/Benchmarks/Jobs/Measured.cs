using System.Diagnostics;

namespace QuakePipeline.Benchmarks;

/// <summary>One program run to its end.</summary>
internal sealed record Measured(double WallSeconds, double CpuSeconds, double PeakMegabytes, string Output)
{
    /// <summary>Wall time, CPU time and peak memory, as cells of a table.</summary>
    public string Cells => $"{WallSeconds:0.0} | {CpuSeconds:0.0} | {PeakMegabytes:N0}";

    /// <summary>What a running program has used up to now.</summary>
    public static (double CpuSeconds, double PeakMegabytes) SoFar(Process process)
    {
        process.Refresh();
        return (process.TotalProcessorTime.TotalSeconds, process.PeakWorkingSet64 / 1e6);
    }

    /// <summary>
    /// CPU time and peak memory are read while the program runs, so they miss up to its last tenth of a second. Looking more
    /// often would take time from it.
    /// </summary>
    public static Measured Run(string program, IEnumerable<string> arguments, params (string Name, string Value)[] environment)
    {
        var clock = Stopwatch.StartNew();
        using var process = Start(program, arguments, environment);
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        var (cpu, peak) = (0.0, 0.0);
        while (!process.WaitForExit(100))
        {
            try
            {
                var used = SoFar(process);
                (cpu, peak) = (Math.Max(cpu, used.CpuSeconds), Math.Max(peak, used.PeakMegabytes));
            }
            catch (Exception error) when (error is InvalidOperationException or System.ComponentModel.Win32Exception)
            {
                // It ended between the two looks.
            }
        }

        return process.ExitCode == 0
            ? new(clock.Elapsed.TotalSeconds, cpu, peak, output.Result.Trim())
            : throw new InvalidOperationException($"{program} {string.Join(' ', arguments)} failed: {errors.Result}");
    }

    /// <summary>It inherits no <c>QUAKE_</c> variable, so it reaches only the benchmark's own servers.</summary>
    public static Process Start(string program, IEnumerable<string> arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment.Remove("QUAKE_DATABASE");
        start.Environment.Remove("QUAKE_BROKER");
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        return Process.Start(start);
    }

    /// <summary>A NumPy program of tests/Benchmarks/baselines, with the numbers that it prints.</summary>
    public static (Measured Run, double[] Figures) Baseline(string script, params string[] arguments)
    {
        var run = Run("/usr/bin/python3", ["-B", Repository.File($"tests/Benchmarks/baselines/{script}"), .. arguments]);
        return (run, [.. run.Output.Split(' ').Select(double.Parse)]);
    }
}
