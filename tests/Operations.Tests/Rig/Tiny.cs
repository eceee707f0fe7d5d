using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Microsoft.Extensions.Logging;
using PvPipeline.Cli.Hosts;
using PvPipeline.Domain.Settings;
using PvPipeline.Results;

namespace PvPipeline.Operations.Tests.Rig;

/// <summary>Made-up histories that pass every stage in a moment, and what an undisturbed run makes of them.</summary>
internal static class Tiny
{
    public const string Unreadable = "colour,taste\nred,sweet\n";

    private static readonly ConcurrentDictionary<string, Task<string>> References = new();

    /// <param name="variant">Changes every year's numbers, so that no fit or forecast can be reused.</param>
    /// <param name="earlierYears">Begins the history so much earlier, which changes the economics too.</param>
    public static string Delaware(int variant = 0, int earlierYears = 0) =>
        Table(["10001", "10003", "10005"], variant, earlierYears);

    public static string RhodeIsland(int variant = 0) => Table(["44001", "44003"], variant);

    /// <summary>A download of <see cref="Delaware"/> that broke off after its first county.</summary>
    public static string CutOff() => Table(["10001"], 0);

    public static PipelineStore Store(string folder) => PipelineStore.At(new HostSettings { Store = folder });

    public static Task PutAsync(this PipelineStore store, string name, string content) =>
        store.Inbox.PutAsync(name, new MemoryStream(Encoding.UTF8.GetBytes(content)), long.MaxValue, default);

    /// <summary>
    /// A child process that another test is starting holds this process's open files for a moment, so a new one may
    /// seem unfinished.
    /// </summary>
    public static async Task<List<Original>> TakeInboxAsync(this PipelineStore store)
    {
        var taken = new List<Original>();
        await Wait.UntilAsync(async () =>
        {
            taken.AddRange(await store.Inbox.TakeAllAsync(default));
            return await store.Inbox.ListAsync(default) is [];
        });
        return taken;
    }

    /// <summary>Takes in these files and runs the pipeline in this process, as <c>pvpipe run</c> does.</summary>
    public static async Task<RunRecord> RunAsync(this PipelineStore store, params (string Name, string Content)[] files)
    {
        await store.CreateAsync(default);
        await Task.WhenAll(files.Select(file => store.PutAsync(file.Name, file.Content)));
        await store.TakeInboxAsync();
        return await store.FinishAsync(
            await store.Runs.StartAsync(new RunRequest(RunTrigger.Command, new RunSettings()), default)
        );
    }

    public static async Task<RunRecord> FinishAsync(this PipelineStore store, RunRecord run)
    {
        var quiet = new HostSettings { Telemetry = new() { LogLevel = LogLevel.None } };
        await using var host = new EmbeddedHost(new AppSettings(quiet, run.Settings), store, default);
        return await host.FinishAsync(run);
    }

    /// <summary>The <see cref="NumbersIn"/> of an undisturbed embedded run on a new store.</summary>
    public static Task<string> UndisturbedAsync(params string[] contents) =>
        References.GetOrAdd(string.Concat(contents), async _ =>
        {
            using var folder = new TempFolder();
            var store = Store(folder.Root);
            Assert.Equal(
                RunState.Published,
                (await store.RunAsync([.. contents.Select((content, i) => ($"{i}.csv", content))])).State
            );
            return await store.PublishedNumbersAsync();
        });

    public static async Task<string> PublishedNumbersAsync(this PipelineStore store)
    {
        using var folder = new TempFolder();
        var run = await store.Published.CurrentAsync(default);
        await Exporter.WriteAsync(
            await RunResults.OpenAsync(store.Artifacts, run.Settings, run.Artifacts, default),
            folder.Root,
            default
        );
        return NumbersIn(folder.Root);
    }

    /// <summary>The row count and hash of each exported table of numbers.</summary>
    public static string NumbersIn(string export) =>
        string.Join(
            '\n',
            new[] { "history", "forecasts", "backtests", "accuracy", "parameters" }.Select(table =>
            {
                var bytes = File.ReadAllBytes(Path.Combine(export, $"{table}.csv"));
                var rows = bytes.Count((byte)'\n') - 1;
                Assert.True(rows > 0, $"{table}.csv is empty.");
                return $"{table} {rows} {Convert.ToHexString(SHA256.HashData(bytes))[..12]}";
            })
        );

    private static string Table(string[] counties, int variant, int earlierYears = 0) =>
        "county_fips,period,sector,systems_added\n"
        + string.Concat(
            from county in counties.Index()
            from year in Enumerable.Range(2014 - earlierYears, 7 + earlierYears)
            select $"{county.Item},{year},residential,{(int)((40 + (15 * county.Index)) * Math.Pow(1.25, year - 2014)) + variant}\n"
        );
}
