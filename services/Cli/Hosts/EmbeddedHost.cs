using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using PvPipeline.Cli.Output;
using PvPipeline.Contracts.Records;
using PvPipeline.Hosting.Settings;
using PvPipeline.Hosting.Store;
using PvPipeline.Hosting.Workers;

namespace PvPipeline.Cli.Hosts;

/// <summary>
/// All six stages in this process, for one run. It starts in the background, while the command copies its files.
/// </summary>
internal sealed class EmbeddedHost(AppSettings settings, PipelineStore store, CancellationToken cancellation)
    : IAsyncDisposable
{
    private readonly Task<IHost> starting = Task.Run(() => StartAsync(settings, store, cancellation), cancellation);

    public static async Task<int> FinishAndReportAsync(
        AppSettings settings,
        PipelineStore store,
        RunRecord run,
        CancellationToken cancellation
    )
    {
        await using var host = new EmbeddedHost(settings, store, cancellation);
        return await RunReport.PrintAsync(store, await host.FinishAsync(run), [], null, cancellation);
    }

    public Task<RunRecord> FinishAsync(RunRecord run) =>
        StageProgressBar.ShowAsync(store, run, async () =>
            await EmbeddedRun.FinishAsync((await starting).Services, run, cancellation)
        );

    public async ValueTask DisposeAsync()
    {
        using var host = await starting;
        await host.StopAsync(CancellationToken.None);
    }

    private static async Task<IHost> StartAsync(
        AppSettings settings,
        PipelineStore store,
        CancellationToken cancellation
    )
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder
            .Logging.AddProvider(new ProgressLog())
            .AddFilter(
                (category, level) =>
                    category?.StartsWith(nameof(PvPipeline), StringComparison.Ordinal) == true
                    && level >= settings.Host.Telemetry.LogLevel
            );
        var role = new WorkerRole(Enum.GetValues<Stage>(), Serving: false);
        builder
            .Services.AddSingleton<IHostLifetime, CommandLifetime>()
            .AddWorker(settings, store, role, bus =>
            {
                bus.AddStages(role.Stages, settings.Host.Workers);
                bus.AddEnding();
            });
        var host = builder.Build();
        await host.StartAsync(cancellation);
        Preload.ReferenceTables();
        return host;
    }
}
