using Microsoft.Extensions.Logging.Abstractions;
using PvPipeline.Domain.Settings;
using PvPipeline.Hosting.Workers;

namespace PvPipeline.Operations.Tests.Units;

public sealed class StageRunnerTests
{
    [Fact]
    public async Task A_work_item_that_never_yields_leaves_the_bus_free_to_start_the_next()
    {
        using var folder = new TempFolder();
        var store = Tiny.Store(folder.Root);
        await store.CreateAsync(default);
        var run = await store.Runs.StartAsync(new RunRequest(RunTrigger.Command, new RunSettings()), default);
        var settings = new HostSettings();
        var role = new WorkerRole([Stage.Ingest], Serving: false);
        var presence = new Presence(role, settings, store.Clock);
        var runner = new StageRunner(
            store,
            new Announcer(null),
            presence,
            role,
            settings,
            NullLogger<StageRunner>.Instance
        );
        using var bothAtWork = new Barrier(2);
        var met = 0;

        // The first item records the worker in the run, which is the only step that might yield by itself.
        await runner.RunItemAsync(run.Id, Stage.Ingest, (_, _) => Task.FromResult<RunRecord>(null), default);
        await Task.WhenAll(
            runner.RunItemAsync(run.Id, Stage.Ingest, WaitForTheOther, default),
            runner.RunItemAsync(run.Id, Stage.Ingest, WaitForTheOther, default)
        );

        Assert.Equal(2, met);

        Task<RunRecord> WaitForTheOther(RunRecord _, CancellationToken cancellation)
        {
            if (bothAtWork.SignalAndWait(TimeSpan.FromSeconds(60), cancellation))
            {
                Interlocked.Increment(ref met);
            }

            return Task.FromResult<RunRecord>(null);
        }
    }
}
