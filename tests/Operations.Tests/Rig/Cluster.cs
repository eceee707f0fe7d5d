using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using RabbitMQ.Client;

namespace PvPipeline.Operations.Tests.Rig;

[CollectionDefinition(nameof(Cluster))]
public sealed class SharedCluster : ICollectionFixture<Cluster>;

/// <summary>
/// The deployment of docker-compose.yml: a broker, Azurite, six workers and the portal. Its tests take turns on it.
/// </summary>
public sealed class Cluster : IAsyncLifetime
{
    private readonly ComposeFile compose = ComposeFile.Read();
    private WebApplication collector;
    private bool available;
    private int variant;
    private int earlierYears;

    internal ThrowawayServers Servers { get; private set; }

    internal Dictionary<string, Worker> Workers { get; } = [];

    /// <summary>The OTLP requests that the workers sent, each of one process's spans.</summary>
    internal ConcurrentQueue<byte[]> Spans { get; } = [];

    /// <summary>It leads straight to Azurite, past the relays.</summary>
    internal string Connection =>
        compose
            .Services["ingest"]
            .Environment["PVPIPE_STORE"]
            .Replace("azurite:10000", $"127.0.0.1:{Servers.StoragePort}");

    internal PipelineStore Store => field ??= Tiny.Store(Connection);

    public async ValueTask InitializeAsync()
    {
        Servers = new ThrowawayServers(compose);
        collector = await Loopback.ServeAsync(async context =>
        {
            using var body = new MemoryStream();
            await context.Request.Body.CopyToAsync(body);
            Spans.Enqueue(body.ToArray());
        });
        available = await Servers.TryStartAsync();
        compose
            .Services.Where(service => service.Value.Image.StartsWith("pvpipe", StringComparison.Ordinal))
            .ToList()
            .ForEach(service => Workers[service.Key] = NewWorker(service.Key));
    }

    public async ValueTask DisposeAsync()
    {
        Workers.Values.ToList().ForEach(worker => worker.Dispose());
        await Servers.DisposeAsync();
        await collector.DisposeAsync();
    }

    internal void Need() =>
        Needs.That(
            available,
            "RabbitMQ and Azurite need a Docker engine, or rabbitmq-server and what infra/test.sh installs."
        );

    internal Worker NewWorker(string service) => new(compose.Services[service], Servers, collector.Urls.Single());

    /// <summary>Starts whichever workers are not running.</summary>
    internal Task StartAsync()
    {
        Need();
        return Task.WhenAll(Workers.Values.Where(worker => !worker.IsRunning).Select(worker => worker.StartAsync()));
    }

    /// <summary>Replaces the cluster's history by one that it has not seen.</summary>
    /// <returns>The number of the run that this starts, and the history.</returns>
    internal async Task<(int Run, string History)> DropAsync()
    {
        var (run, history) = (((await Store.Runs.LatestAsync(default))?.Number ?? 0) + 1, NextHistory());
        await Store.PutAsync("history.csv", history);
        return (run, history);
    }

    internal string NextHistory() => Tiny.Delaware(++variant, earlierYears);

    /// <summary>Gives the next drop another year. The features stage writes nothing for new totals alone.</summary>
    internal void LengthenHistory() => earlierYears++;

    internal async Task AssertPublishedAsync(int run, params string[] histories)
    {
        var expected = Tiny.UndisturbedAsync(histories);
        var ended = await Store.EndOfAsync(run);
        Assert.True(ended.State == RunState.Published, $"{ended.Id} is {ended.State}: {ended.Failure}");
        Assert.Equal(ended.Id, (await Store.Published.ReadAsync(default)).Current.Run);
        Assert.Equal(await expected, await Store.PublishedNumbersAsync());
    }

    internal async Task<Finished> CommandAsync(TempFolder folder, params string[] arguments) =>
        await Pvpipe.RunAsync(folder, [.. arguments, "--store", Connection]);

    internal async Task<T> OnBrokerAsync<T>(Func<IChannel, Task<T>> action)
    {
        await using var connection = await Servers.ConnectAsync();
        await using var channel = await connection.CreateChannelAsync(new CreateChannelOptions(true, true));
        return await action(channel);
    }

    /// <summary>Puts messages straight into queues, in MassTransit's envelope; a string goes as it is.</summary>
    internal Task SendAsync(params (string Queue, object Message)[] messages) =>
        OnBrokerAsync(async channel =>
        {
            foreach (var (queue, message) in messages)
            {
                var envelope = new
                {
                    messageId = Guid.NewGuid(),
                    messageType = new[] { $"urn:message:{message.GetType().Namespace}:{message.GetType().Name}" },
                    message,
                };
                var body = Encoding.UTF8.GetBytes(
                    message as string ?? JsonSerializer.Serialize(envelope, JsonSerializerOptions.Web)
                );
                await channel.BasicPublishAsync(
                    "",
                    $"pvpipe-{queue}",
                    true,
                    new BasicProperties { ContentType = "application/vnd.masstransit+json" },
                    body
                );
            }

            return true;
        });
}
