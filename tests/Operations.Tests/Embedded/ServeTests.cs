using System.Text;

namespace PvPipeline.Operations.Tests.Embedded;

public sealed class ServeTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly int port = Loopback.FreePort();
    private readonly Dictionary<string, string> settings = new()
    {
        ["PVPIPE_INBOX__POLLSECONDS"] = "0.1",
        ["PVPIPE_INBOX__SETTLESECONDS"] = "0.2",
    };
    private ChildProcess server;

    private PipelineStore Store => Tiny.Store(folder["s"]);

    public void Dispose()
    {
        server?.Dispose();
        folder.Dispose();
    }

    [Fact]
    public async Task A_server_that_is_told_to_stop_as_soon_as_it_serves_ends_cleanly()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no SIGTERM.");
        await StartAsync();

        var finished = await server.TerminateAsync();

        Assert.Equal(0, finished.ExitCode);
    }

    [Fact]
    public async Task A_burst_of_twenty_drops_makes_one_run()
    {
        settings["PVPIPE_INBOX__SETTLESECONDS"] = "2.5";
        await StartAsync();

        // The burst lasts longer than a file takes to settle.
        var lines = Tiny.Delaware().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        for (var i = 1; i <= 20; i++)
        {
            folder.Write(
                $"s/inbox/part/{i}.csv",
                string.Join('\n', [lines[0], .. i < 20 ? lines[i..(i + 1)] : lines[i..]])
            );
            Thread.Sleep(150);
        }

        Assert.Equal(20, (await Store.EndOfAsync(1)).Artifacts.Files.Count);
        Assert.Equal(await Tiny.UndisturbedAsync(Tiny.Delaware()), await Store.PublishedNumbersAsync());
        Assert.Single(await Store.Runs.RecentAsync(20, default));
    }

    [Fact]
    public async Task A_copy_that_stalls_for_longer_than_the_settling_time_is_not_read_early()
    {
        Assert.SkipWhen(OperatingSystem.IsMacOS(), "macOS does not tell whether a file is open for writing.");
        await StartAsync();
        var bytes = Encoding.UTF8.GetBytes(Tiny.Delaware());
        folder.Write("s/inbox/next.csv.part", Tiny.Unreadable);

        // Unlike .NET's own streams, the shell takes no lock on what it writes.
        File.WriteAllBytes(folder["whole"], bytes);
        using var copy = new ChildProcess(
            "sh",
            ["-c", "(head -c 200 whole; sleep 2; tail -c +201 whole) >s/inbox/de.csv"],
            folder.Root
        );

        Assert.Equal(bytes.Length, Assert.Single((await Store.EndOfAsync(1)).Inputs).Bytes);
    }

    [Fact]
    public async Task A_schedule_downloads_and_publishes_and_then_forces_refreshes()
    {
        await using var source = await Loopback.ServeAsync(context =>
            context.Response.Body.WriteAsync(Encoding.UTF8.GetBytes(Tiny.Delaware())).AsTask()
        );
        settings["PVPIPE_SCHEDULES__DE"] =
            $$"""{"cron": "*/2 * * * * *", "url": "{{source.Urls.Single()}}/de.csv", "refresh": true}""";
        await StartAsync();

        var status = await Store.StatusAsync(status =>
            status.Runs.Count(run => run is { State: RunState.Published, Trigger: RunTrigger.Schedule }) >= 2
        );

        Assert.Equal("de.csv", Assert.Single(status.Files).Name);
        Assert.Equal(await Tiny.UndisturbedAsync(Tiny.Delaware()), await Store.PublishedNumbersAsync());
    }

    [Fact]
    public async Task New_ingest_settings_read_the_originals_again_at_the_next_start()
    {
        await Store.PutAsync("de.csv", Tiny.Delaware().Replace("systems_added", "how_many"));
        await StartAsync();
        Assert.Equal(FailureKind.Refused, (await Store.EndOfAsync(1)).Failure?.Kind);
        server.Dispose();

        settings["PVPIPE_INGEST"] = """{"columnMaps": [{"columns": {"systems_added": "how_many"}}]}""";
        await StartAsync();

        Assert.Equal(
            (RunState.Published, RunTrigger.Configuration),
            await Store.EndOfAsync(2) is var run ? (run.State, run.Trigger) : default
        );
    }

    [Fact]
    public async Task Without_a_token_it_answers_only_to_loopback_names_and_takes_no_orders_from_other_pages()
    {
        await StartAsync("--stages", "portal");

        Assert.Equal(200, await AskAsync("GET /api/status", ("Host", $"localhost:{port}")));
        Assert.Equal(200, await AskAsync("GET /api/status", ("Host", $"[::1]:{port}")));
        Assert.Equal(403, await AskAsync("GET /api/status", ("Host", $"rebound.example:{port}")));
        Assert.Equal(403, await AskAsync("POST /api/anything", ("Origin", "http://elsewhere.example")));
        Assert.Equal(403, await AskAsync("POST /api/anything", ("Origin", "null")));
        Assert.Equal(403, await AskAsync("PUT /api/anything", ("Sec-Fetch-Site", "same-site")));
        Assert.NotEqual(403, await AskAsync("POST /api/anything", ("Origin", $"http://127.0.0.1:{port}")));
        Assert.NotEqual(403, await AskAsync("POST /api/anything"));
    }

    [Fact]
    public async Task With_a_token_everything_but_the_health_checks_asks_for_it()
    {
        settings["PVPIPE_ACCESSTOKEN"] = "open:sesame";
        await StartAsync("--stages", "portal");
        var basic = ("Authorization", $"Basic {Convert.ToBase64String("anyone:open:sesame"u8)}");

        Assert.Equal((200, 200), (await AskAsync("GET /healthz"), await AskAsync("GET /readyz")));
        foreach (var request in new[] { "GET /", "GET /metrics", "GET /api/status" })
        {
            Assert.Equal(
                (401, 401),
                (await AskAsync(request), await AskAsync(request, ("Authorization", "Bearer open")))
            );
            Assert.Equal(
                (200, 200),
                (
                    await AskAsync(request, basic),
                    await AskAsync(request, ("Authorization", "Bearer open:sesame"), ("Host", "pv.example"))
                )
            );
        }

        Assert.Equal(403, await AskAsync("POST /api/anything", basic, ("Sec-Fetch-Site", "cross-site")));
    }

    [Fact]
    public async Task Traces_follow_the_standard_variables_and_carry_their_headers()
    {
        var received = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        await using var collector = await Loopback.ServeAsync(context =>
        {
            received.TrySetResult($"{context.Request.Path} {context.Request.Headers.Authorization}");
            return Task.CompletedTask;
        });
        settings["OTEL_EXPORTER_OTLP_ENDPOINT"] = $"{collector.Urls.Single()}/otlp";
        settings["OTEL_EXPORTER_OTLP_HEADERS"] = "Authorization=for-other-signals";
        settings["OTEL_EXPORTER_OTLP_TRACES_HEADERS"] = "Authorization=Bearer%20made-up";
        settings["OTEL_BSP_SCHEDULE_DELAY"] = "100";
        await Store.PutAsync("fruit.csv", Tiny.Unreadable);

        await StartAsync("--stages", "ingest");

        Assert.Equal("/otlp/v1/traces Bearer made-up", await received.Task.WaitAsync(Wait.Limit));
    }

    private async Task<int> AskAsync(string request, params (string, string)[] headers) =>
        (
            await Loopback.SendAsync(
                new HttpMethod(request.Split(' ')[0]),
                $"http://127.0.0.1:{port}{request.Split(' ')[1]}",
                headers
            )
        ).Status;

    private Task StartAsync(params string[] options)
    {
        server = Pvpipe.Start(
            folder,
            settings,
            ["serve", "--store", "s", "--urls", $"http://127.0.0.1:{port}", .. options]
        );
        return Wait.UntilAsync(() =>
        {
            Assert.False(server.HasExited, server.Error);
            return server.Error.Contains("Serving");
        });
    }
}
