using PvPipeline.Contracts.Messages;
using PvPipeline.Contracts.Runs;

namespace PvPipeline.Operations.Tests.Distributed;

[Collection(nameof(Cluster))]
public sealed class FaultTests(Cluster cluster) : IAsyncLifetime
{
    private const string AnyArtifact = "^PUT .*/artifacts/";

    private readonly TempFolder folder = new();

    private PipelineStore Store => cluster.Store;

    public async ValueTask InitializeAsync() => await cluster.StartAsync();

    public ValueTask DisposeAsync()
    {
        folder.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task Messages_that_come_twice_early_or_late_change_nothing()
    {
        var traps = new[] { "clean", "calibrate", "validate" }
            .Select(stage => cluster.Workers[stage].Storage.Hold(AnyArtifact))
            .ToList();
        var (run, history) = await cluster.DropAsync();
        var id = RunRecord.IdOf(run);
        (string, object)[] backwards =
        [
            ("validate", new ForecastsMade(id)),
            ("forecast", new ModelsCalibrated(id)),
            ("calibrate", new FeaturesBuilt(id)),
            ("features", new HistoryCleaned(id)),
            ("clean", new FilesIngested(id)),
            ("ingest", new RunRequested(id)),
            ("validate", new ForecastsMade(RunRecord.IdOf(run - 1))),
            ("clean", new FilesIngested("run-9999")),
        ];

        foreach (var trap in traps)
        {
            await trap.Sprung;
            await cluster.SendAsync([.. backwards, .. backwards]);
            trap.Release();
        }

        await cluster.AssertPublishedAsync(run, history);
        Assert.Single((await Store.Published.ReadAsync(default)).History, publication => publication.Run == id);
        Assert.All((await Store.EndOfAsync(run)).Stages, stage => Assert.Equal(0, stage.Errors));
    }

    [Fact]
    public async Task A_run_outlasts_a_broker_restart_and_the_workers_say_meanwhile_that_they_are_not_ready()
    {
        var trap = cluster.Workers["features"].Storage.Hold(AnyArtifact);
        cluster.LengthenHistory();
        var (run, history) = await cluster.DropAsync();
        await trap.Sprung;

        await cluster.Servers.StopBrokerAsync();
        try
        {
            trap.Release();
            await Store.StatusAsync(status =>
                status.Problems.Any(problem => problem.Contains("worker is connected to the broker"))
            );
            await Wait.UntilAsync(async () => !await cluster.Workers["calibrate"].IsReadyAsync());
            Assert.False(await cluster.Workers["calibrate"].PassesHealthCheckAsync());
            Assert.Equal(200, (await cluster.Workers["calibrate"].GetAsync("/healthz")).Status);
        }
        finally
        {
            await cluster.Servers.StartBrokerAsync();
        }

        await cluster.AssertPublishedAsync(run, history);
    }

    [Fact]
    public async Task A_purged_queue_is_made_good_from_the_store_and_the_status_names_the_stuck_stage()
    {
        cluster.Workers["features"].Kill();
        var (run, history) = await cluster.DropAsync();

        var status = await Store.StatusAsync(status => status.Stages[(int)Stage.Features].State == StageState.Stuck);
        Assert.Contains(
            $"features is stuck: {RunRecord.IdOf(run)} waits, and no features worker is running.",
            status.Problems
        );
        await Wait.UntilAsync(async () =>
            await cluster.OnBrokerAsync(channel => channel.QueuePurgeAsync("pvpipe-features")) > 0
        );
        await cluster.StartAsync();

        await cluster.AssertPublishedAsync(run, history);
    }

    [Fact]
    public async Task A_run_outlasts_a_storage_outage_and_the_workers_report_it_meanwhile()
    {
        var worker = cluster.Workers["forecast"];
        var trap = worker.Storage.Hold(AnyArtifact);
        var (run, history) = await cluster.DropAsync();
        await trap.Sprung;

        SetStorageDown(true);
        try
        {
            trap.Drop();

            // Until the message has used up its attempts, so that only the store can bring the run back.
            await Wait.UntilAsync(() =>
                worker.Log.Split('\n').Any(line => line.Contains("R-FAULT") && line.Contains(nameof(ModelsCalibrated)))
            );
            Assert.False(await worker.IsReadyAsync());
            Assert.Matches(@"pvpipe_store_up\S* 0", (await worker.GetAsync("/metrics")).Body);
            Assert.Equal(503, (await cluster.Workers["portal"].GetAsync("/api/status")).Status);
        }
        finally
        {
            SetStorageDown(false);
        }

        await cluster.AssertPublishedAsync(run, history);
    }

    [Fact]
    public async Task An_older_run_that_finishes_last_does_not_replace_a_newer_one()
    {
        var trap = cluster.Workers["validate"].Storage.Hold(@"^PUT .*/published\.json", repeats: true);
        var (older, _) = await cluster.DropAsync();
        await trap.Sprung;

        var newer = cluster.NextHistory();
        await Store.Files.AddFromCommandAsync(
            DroppedFile.Find([folder.Write("history.csv", newer)]),
            alone: false,
            default
        );
        await Store.FinishAsync(await Store.Runs.StartAsync(new RunRequest(RunTrigger.Command, new()), default));
        trap.Release();

        Assert.Equal(RunState.Superseded, (await Store.EndOfAsync(older)).State);
        await cluster.AssertPublishedAsync(older + 1, newer);
    }

    [Fact]
    public async Task A_poison_message_ends_as_a_named_failure_that_retry_recovers()
    {
        var trap = cluster.Workers["calibrate"].Storage.Hold(AnyArtifact);
        var (run, history) = await cluster.DropAsync();
        await trap.Sprung;

        var alien = new WorkItem(Level.County, Sector.Residential, "ZZ", 2020, 1990, new ArtifactRef("fits", "0"));
        await cluster.SendAsync(("fit", new FitRequested(RunRecord.IdOf(run), alien)));
        Assert.Equal(FailureKind.PoisonMessage, (await Store.EndOfAsync(run)).Failure?.Kind);
        trap.Release();

        Assert.Contains(
            $"calibrate stopped {RunRecord.IdOf(run)}: poison-message",
            (await cluster.CommandAsync(folder, "status")).Expect(0).Output
        );
        (await cluster.CommandAsync(folder, "retry")).Expect(0);
        await cluster.AssertPublishedAsync(run + 1, history);
    }

    [Fact]
    public async Task A_message_that_cannot_be_parsed_is_parked_and_counted_and_stops_nothing()
    {
        await cluster.SendAsync(("clean", "{ not JSON"));
        var (run, history) = await cluster.DropAsync();

        await cluster.AssertPublishedAsync(run, history);
        Assert.True(await cluster.OnBrokerAsync(channel => channel.MessageCountAsync("pvpipe-clean_error")) > 0);
        Assert.Matches(
            @"pvpipe_messages_unreadable_total\S* 1",
            (await cluster.Workers["clean"].GetAsync("/metrics")).Body
        );
    }

    [Fact]
    public async Task A_corrupt_artifact_ends_as_a_named_failure_that_retry_recovers()
    {
        var trap = cluster.Workers["features"].Storage.Hold("^GET .*/artifacts/");
        var (run, history) = await cluster.DropAsync();
        await trap.Sprung;

        var artifact = (await Store.Runs.LatestAsync(default)).Artifacts.History;
        await Store.Blobs.WriteAsync(
            $"{artifact}/series.parquet",
            stream => stream.WriteAsync("rust"u8.ToArray()).AsTask(),
            default
        );
        trap.Release();

        var failure = (await Store.EndOfAsync(run)).Failure;
        Assert.Equal((FailureKind.CorruptArtifact, artifact), (failure?.Kind, failure?.Artifact));
        Assert.Contains(
            $"Removed the corrupt {artifact}",
            (await cluster.CommandAsync(folder, "retry")).Expect(0).Output
        );
        await cluster.AssertPublishedAsync(run + 1, history);
    }

    private void SetStorageDown(bool down) =>
        cluster.Workers.Values.ToList().ForEach(worker => worker.Storage.Down = down);
}
