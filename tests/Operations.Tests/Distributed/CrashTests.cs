namespace PvPipeline.Operations.Tests.Distributed;

[Collection(nameof(Cluster))]
public sealed class CrashTests(Cluster cluster)
{
    private const string AnyTable = @"^PUT .*/artifacts/.*\.parquet";
    private const string AnyManifest = @"^PUT .*/artifacts/.*/manifest\.json";

    [Theory]
    [InlineData("ingest")]
    [InlineData("clean")]
    [InlineData("features")]
    [InlineData("calibrate")]
    [InlineData("forecast")]
    [InlineData("validate")]
    public Task A_stage_that_is_killed_in_mid_work_resumes(string stage) =>
        KillAtAsync(stage, AnyTable, afterStore: true);

    [Fact]
    public Task A_crash_between_artifact_and_manifest_loses_nothing() =>
        KillAtAsync("clean", AnyManifest, afterStore: false);

    [Fact]
    public Task A_crash_between_manifest_and_event_loses_nothing() =>
        KillAtAsync("clean", AnyManifest, afterStore: true);

    [Fact]
    public Task A_crash_between_the_catalogue_and_the_inbox_loses_nothing() =>
        KillAtAsync("ingest", "^DELETE .*/inbox/", afterStore: false);

    [Fact]
    public Task A_crash_just_after_publishing_loses_nothing() =>
        KillAtAsync("validate", @"^PUT .*/published\.json", afterStore: true);

    [Fact]
    public async Task A_message_that_kills_worker_after_worker_ends_as_a_named_failure_that_retry_recovers()
    {
        await cluster.StartAsync();
        var worker = cluster.Workers["clean"];
        var trap = worker.Storage.Hold(AnyTable);
        var (run, history) = await cluster.DropAsync();
        for (var death = 1; death <= 3; death++)
        {
            await trap.Sprung;
            worker.Kill();
            trap.Drop();
            if (death < 3)
            {
                trap = worker.Storage.Hold(AnyTable);
                await worker.StartAsync();
            }
        }

        await cluster.Store.StatusAsync(status => status.Stages[(int)Stage.Clean].Workers == 0);
        await worker.StartAsync();

        var failure = (await cluster.Store.EndOfAsync(run)).Failure;
        Assert.Equal((Stage.Clean, FailureKind.PoisonMessage), (failure?.Stage, failure?.Kind));
        await cluster.Store.RetryAsync(acceptShrink: false, default);
        await cluster.AssertPublishedAsync(run + 1, history);
    }

    private async Task KillAtAsync(string stage, string request, bool afterStore)
    {
        await cluster.StartAsync();
        var worker = cluster.Workers[stage];
        var trap = worker.Storage.Hold(request, afterStore);
        cluster.LengthenHistory();
        var (run, history) = await cluster.DropAsync();

        await trap.Sprung;
        worker.Kill();
        trap.Drop();
        await worker.StartAsync();

        await cluster.AssertPublishedAsync(run, history);
    }
}
