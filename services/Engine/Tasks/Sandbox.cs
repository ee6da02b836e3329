using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json;
using System.Threading.Channels;
using QuakePipeline.Store;

namespace QuakePipeline.Engine;

/// <param name="wasComputing">It ended in the middle of an attempt, which is therefore counted.</param>
internal sealed class SandboxEndedException(string message, bool wasComputing) : Exception(message)
{
    public bool WasComputing => wasComputing;
}

/// <summary>
/// A child process that makes attempts for a worker, one at a time. It guards against crashes, and not against malice.
/// </summary>
/// <remarks>
/// It reads a task's key from its input, leases and computes the task as any worker would, and writes how that went.
/// </remarks>
public sealed class Sandbox : IDisposable
{
    private const string Began = "quake-sandbox began";
    private const string Ended = "quake-sandbox ended ";
    private const int KeptLines = 20;

    private readonly Process process;
    private readonly List<string> lastWords = [];
    private bool isStarted;

    internal Sandbox(IReadOnlyList<string> command)
    {
        process = new()
        {
            StartInfo = new(command[0], command.Skip(1))
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            },
        };
        process.ErrorDataReceived += (_, line) => Keep(line.Data);
    }

    /// <summary>The child's side. It ends with its input, so that it does not outlive even a worker that was killed.</summary>
    public static async Task ServeAsync(
        EngineOptions options, StageCatalog stages, TextReader input, TextWriter output, CancellationToken cancellation)
    {
        using var orphaned = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var keys = Channel.CreateUnbounded<string>();
        new Thread(() =>
        {
            while (input.ReadLine() is { } key)
            {
                keys.Writer.TryWrite(key);
            }

            keys.Writer.Complete();
            orphaned.Cancel();
        })
        { IsBackground = true }.Start();

        var opening = QuakeStore.OpenAsync(options.Store, orphaned.Token, keepsResults: false);
        await using var store = await opening;
        using var worker = new Worker(opening, stages, options);
        await foreach (var key in keys.Reader.ReadAllAsync(orphaned.Token))
        {
            var attempt = await worker.AttemptAsync(store, key, (_, _) => Tell(Began), orphaned.Token);
            Tell(Ended + JsonSerializer.Serialize(attempt));
        }

        bool Tell(string line)
        {
            // On a line of its own, whatever a stage has printed.
            output.WriteLine($"\n{line}");
            output.Flush();
            return true;
        }
    }

    public void Dispose()
    {
        try
        {
            if (isStarted)
            {
                process.StandardInput.Close();
            }
        }
        catch (IOException)
        {
            // It has ended already.
        }

        process.Dispose();
    }

    /// <exception cref="SandboxEndedException">The process is gone.</exception>
    internal async Task<Attempt> AttemptAsync(string key, CancellationToken cancellation)
    {
        var wasComputing = false;
        lock (lastWords)
        {
            lastWords.Clear();
        }

        try
        {
            if (!isStarted)
            {
                isStarted = process.Start();
                process.BeginErrorReadLine();
            }

            await process.StandardInput.WriteLineAsync(key);
            while (await process.StandardOutput.ReadLineAsync(cancellation) is { } line)
            {
                wasComputing |= line == Began;
                if (line.StartsWith(Ended, StringComparison.Ordinal))
                {
                    return JsonSerializer.Deserialize<Attempt>(line[Ended.Length..])!;
                }
            }
        }
        catch (Exception error) when (error is IOException or Win32Exception)
        {
            throw new SandboxEndedException($"The process for a stage cannot be used: {error.Message}", wasComputing);
        }

        await process.WaitForExitAsync(cancellation);
        lock (lastWords)
        {
            var cause = $"It ended its process with exit code {process.ExitCode}. {string.Join('\n', lastWords)}";
            throw new SandboxEndedException(cause.Trim(), wasComputing);
        }
    }

    /// <summary>A dying runtime says why first, and then lists its stack.</summary>
    private void Keep(string? line)
    {
        lock (lastWords)
        {
            if (line is { Length: > 0 } && lastWords.Count < KeptLines)
            {
                lastWords.Add(line.Storable());
            }
        }
    }
}
