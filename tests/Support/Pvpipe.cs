using System.Diagnostics;
using System.Text;
using Xunit;

namespace PvPipeline.Support;

/// <summary>What a finished process left.</summary>
public sealed record Finished(int ExitCode, string Output, string Error)
{
    /// <summary>Fails the test, showing all that the process wrote, unless it ended with this code.</summary>
    public Finished Expect(int exitCode)
    {
        Assert.True(ExitCode == exitCode, $"Exit code {ExitCode}, not {exitCode}.\n{Output}\n{Error}");
        return this;
    }
}

/// <summary>
/// Runs the pvpipe that was built beside the tests, as a user would. The test project must reference services/Cli.
/// </summary>
public static class Pvpipe
{
    public static string Assembly { get; } = Path.Combine(AppContext.BaseDirectory, "pvpipe.dll");

    /// <param name="folder">The working folder, which gets the default store and export.</param>
    public static Task<Finished> RunAsync(TempFolder folder, params string[] arguments) =>
        RunAsync(folder, new Dictionary<string, string>(), arguments);

    public static async Task<Finished> RunAsync(
        TempFolder folder,
        IReadOnlyDictionary<string, string> environment,
        params string[] arguments
    )
    {
        using var process = Start(folder, environment, arguments);
        return await process.FinishAsync();
    }

    public static ChildProcess Start(
        TempFolder folder,
        IReadOnlyDictionary<string, string> environment,
        params string[] arguments
    ) => new("dotnet", [Assembly, .. arguments], folder.Root, environment);
}

/// <summary>A process that a test started. Disposing of it kills it.</summary>
public sealed class ChildProcess : IDisposable
{
    private readonly StringBuilder output = new();
    private readonly StringBuilder error = new();
    private readonly Process process;

    public ChildProcess(
        string program,
        IEnumerable<string> arguments,
        string directory,
        IReadOnlyDictionary<string, string> environment = null
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = directory,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start
            .Environment.Keys.Where(name =>
                name.StartsWith("PVPIPE_", StringComparison.Ordinal)
                || name.StartsWith("OTEL_", StringComparison.Ordinal)
            )
            .ToList()
            .ForEach(name => start.Environment.Remove(name));
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start);
        process.OutputDataReceived += (_, line) => Append(output, line.Data);
        process.ErrorDataReceived += (_, line) => Append(error, line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public int Id => process.Id;

    public bool HasExited => process.HasExited;

    public string Output => Read(output);

    public string Error => Read(error);

    public async Task<Finished> FinishAsync()
    {
        await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(10));
        return new Finished(process.ExitCode, Output, Error);
    }

    /// <summary>Sends SIGTERM, as a service manager does. Windows has no such signal.</summary>
    public Task<Finished> TerminateAsync()
    {
        using var kill = Process.Start("sh", ["-c", $"kill -TERM {Id}"]);
        return FinishAsync();
    }

    /// <summary>As <c>kill -9</c> does.</summary>
    public void Kill()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit(TimeSpan.FromSeconds(30));
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    private static void Append(StringBuilder text, string line)
    {
        lock (text)
        {
            text.Append(line is null ? "" : line + "\n");
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}
