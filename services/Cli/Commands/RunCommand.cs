using System.CommandLine;
using System.Diagnostics;
using QuakePipeline.Engine;
using QuakePipeline.Store;
using QuakePipeline.Web;

namespace QuakePipeline.Cli;

/// <summary>Someone else ended the run that this command was driving.</summary>
internal sealed class RunStoppedException(RunRecord run)
    : Exception($"Run {run.Id} was {Spelling.Of(run.State)}. Finished tasks are kept for the next run.");

internal static class RunCommand
{
    public static Command Create(QuakeTool tool)
    {
        var study = new Argument<string>("study") { Description = "The study's YAML file." };
        var output = new Option<string>("--out")
        {
            Description = "A folder for the results: report.html and ANALYSIS/TABLE.csv.",
            HelpName = "DIR",
        };
        var refresh = new Option<bool>("--refresh") { Description = "Download again the inputs that come from services." };
        var command = new Command("run", "Store a study's inputs, compute what has changed, and publish its results.")
        {
            study,
            output,
            refresh,
        };
        command.SetAction((given, cancellation) =>
            RunAsync(tool, given.GetRequiredValue(study), given.GetValue(output), given.GetValue(refresh), cancellation));
        return command;
    }

    private static async Task RunAsync(QuakeTool tool, string path, string? folder, bool refresh, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var study = StudyReader.Read(path);
        CheckFolder(folder);
        await using var pipeline = tool.StartPipeline(cancellation);

        RunRecord run;
        RunResults results;
        using (var progress = new ProgressLine(tool.Terminal))
        {
            run = await pipeline.RunAsync(study, progress, cancellation, refresh);
            if (!run.IsComplete)
            {
                throw new RunStoppedException(run);
            }

            // Disposal waits for it, and meanwhile it fills the gaps in what follows.
            _ = pipeline.StopComputingAsync();
            var store = await pipeline.StoreAsync();
            results = await RunResults.OfAsync(store, run.Id, cancellation);
            if (folder is not null)
            {
                await Task.WhenAll(
                    Task.Run(() => Report.WriteAsync(store, run, folder, cancellation), cancellation),
                    CsvResults.WriteFolderAsync(results, folder, cancellation));
            }
        }

        await new RunSummary(tool.Terminal, results, cancellation).WriteAsync(study);
        if (run.Work.TasksComputed > 0)
        {
            tool.Profile?.Keep();
        }

        var outcome = run.State == RunState.Published
            ? "published"
            : "complete, but not published, since newer inputs or a later run overtook it";
        tool.Terminal.Output.WriteLine(
            $"Run {run.Id} {outcome}: {Figures.Counted(run.Work.TasksComputed, "task")} computed, "
            + $"{run.Work.TasksReused:N0} reused, {clock.Elapsed.TotalSeconds:0.0} s.");
        tool.Terminal.Output.WriteLine(folder is null
            ? "Add --out DIR for a report and CSV files, or read the results views at the address from \"quake store url\"."
            : $"Open {Path.Combine(folder, Report.FileName)} for maps, charts and assumptions; the tables are beside it.");
    }

    /// <summary>Finds out before the computing, not after it.</summary>
    private static void CheckFolder(string? folder)
    {
        var existing = folder is { Length: > 0 } ? Path.GetFullPath(folder) : null;
        while (existing is not null && !Path.Exists(existing))
        {
            existing = Path.GetDirectoryName(existing);
        }

        if (folder is "" || File.Exists(existing))
        {
            throw new InputException($"--out \"{folder}\" cannot be a folder.", "Name a folder, new or existing.");
        }
    }
}
