using PvPipeline.Contracts;
using PvPipeline.Contracts.Tables;
using PvPipeline.Storage.Artifacts;
using PvPipeline.Storage.Blobs;
using PvPipeline.Storage.Tables;

namespace PvPipeline.Storage.Tests;

public sealed class ArtifactStoreTests : IDisposable
{
    private readonly TempFolder folder = new();

    private ArtifactStore Store => new(new FolderStore(folder.Root));

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Lists_come_back_as_written_when_some_or_all_are_empty()
    {
        ForecastPath[] paths =
        [
            new(2020, Level.County, "34001", Sector.CommercialMedium, Measure.Kw, "drift", 1, [2, 3], [], [], [], []),
            new(
                2020,
                Level.State,
                "NJ",
                Sector.All,
                Measure.Systems,
                "ensemble",
                0.1,
                [4],
                [1],
                [double.NaN, 2],
                [],
                []
            ),
            new(2020, Level.State, "NY", Sector.All, Measure.Systems, "ensemble", 0.1, [], [], [5], [], []),
        ];

        Assert.Equivalent(paths, await RoundTripAsync(ForecastTables.Paths, paths), strict: true);
    }

    [Fact]
    public async Task Nulls_periods_and_small_integers_come_back_as_written()
    {
        TotalRecord[] totals = [new(0, 2, Level.Zip, "07865", Sector.All, new Period(2019, 4, 3), null, 1.5, 2, null)];
        Site[] sites = [new(0, "NJ", null, "Doña Ana", null, "", null, null)];
        var systems = Enumerable
            .Range(0, 300_000)
            .Select(i => new SystemRecord(-i, i / 7.0, i, 1, 24240, 350, (Sector)(i % 3), i % 2 == 0, false))
            .ToArray();

        Assert.Equal(totals, await RoundTripAsync(RecordTables.Totals, totals));
        Assert.Equal(sites, await RoundTripAsync(RecordTables.Sites, sites));
        Assert.Equal(systems, await RoundTripAsync(RecordTables.Systems, systems));
        Assert.Empty(await RoundTripAsync(RecordTables.Rejects, []));
    }

    [Fact]
    public async Task Texts_come_back_as_written_when_there_are_too_many_to_remember()
    {
        Narrow[] rows = [.. Enumerable.Range(0, 250_000).Select(i => new Narrow(i % 5 == 0 ? null : $"id {i / 2}"))];

        Assert.Equal(rows, await RoundTripAsync(new Table<Narrow>("t"), rows));
    }

    [Fact]
    public async Task A_filter_passes_over_row_groups_and_loses_no_wanted_row()
    {
        ForecastPath[] paths =
        [
            .. from origin in new[] { 2019, 2020 }
            from model in new[] { "bass", "drift", "npv" }
            from place in Enumerable.Range(0, 5000)
            select new ForecastPath(
                origin,
                Level.Region,
                $"F{place}",
                Sector.All,
                Measure.Kw,
                model,
                0,
                [place],
                [],
                [],
                [],
                []
            ),
        ];
        var address = await Store.EnsureAsync(
            ArtifactStore.Address("test", 1),
            writer => writer.WriteAsync(ForecastTables.Paths, paths),
            default
        );
        var artifact = await Store.OpenAsync(address, default);

        var ofModel = await artifact.ReadWhereAsync(
            ForecastTables.Paths,
            _ => true,
            RowGroupFilter.Models(model => model == "drift")
        );
        var ofOrigin = await artifact.ReadWhereAsync(ForecastTables.Paths, _ => true, RowGroupFilter.Origins([2020]));

        Assert.Equal(10_000, ofModel.Count(path => path.Model == "drift"));
        Assert.Equal(15_000, ofOrigin.Count(path => path.Origin == 2020));
        Assert.InRange(ofModel.Length, 10_000, 20_000);
        Assert.InRange(ofOrigin.Length, 15_000, 20_000);
    }

    [Fact]
    public async Task A_table_whose_rows_fail_half_way_leaves_no_artifact()
    {
        var address = ArtifactStore.Address("test", 1);
        var rows = Enumerable
            .Range(0, 100_000)
            .Select(i => i < 50_000 ? new Narrow("a") : throw new InvalidDataException("broken"));

        await Assert.ThrowsAsync<InvalidDataException>(() =>
            Store.EnsureAsync(address, writer => writer.WriteAsync(new Table<Narrow>("t"), rows), default)
        );

        Assert.False(await Store.ExistsAsync(address, default));
    }

    [Fact]
    public async Task A_column_added_since_a_table_was_written_reads_as_empty()
    {
        var address = await Store.EnsureAsync(
            ArtifactStore.Address("test", 1),
            writer => writer.WriteAsync(new Table<Narrow>("t"), [new Narrow("a")]),
            default
        );

        var row = Assert.Single(await (await Store.OpenAsync(address, default)).ReadAsync(new Table<Wider>("t")));

        Assert.Equal(("a", null, 0), (row.Name, row.Size, row.Values.Length));
    }

    [Fact]
    public async Task An_added_column_is_stored_and_any_other_missing_column_is_an_error()
    {
        var address = await Store.EnsureAsync(
            ArtifactStore.Address("test", 1),
            writer => writer.WriteAsync(new Table<Wider>("t"), [new Wider("a") { Size = 3 }]),
            default
        );
        var artifact = await Store.OpenAsync(address, default);

        Assert.Equal(3, Assert.Single(await artifact.ReadAsync(new Table<Wider>("t"))).Size);
        var error = await Assert.ThrowsAsync<InvalidDataException>(() => artifact.ReadAsync(new Table<Renamed>("t")));
        Assert.Contains("lacks its column label", error.Message);
    }

    [Fact]
    public async Task Work_that_is_done_is_skipped_and_work_that_crashed_is_not()
    {
        var address = ArtifactStore.Address("test", new { year = 2020 });
        var builds = 0;

        await Assert.ThrowsAsync<IOException>(() => Store.EnsureAsync(address, _ => throw new IOException(), default));
        await Store.EnsureAsync(address, _ => Task.FromResult(builds++), default);
        await Store.EnsureAsync(address, _ => Task.FromResult(builds++), default);

        Assert.Equal(1, builds);
        Assert.NotEqual(address, ArtifactStore.Address("test", new { year = 2021 }));
    }

    [Fact]
    public async Task A_changed_file_is_named_as_corrupt()
    {
        var table = new Table<Narrow>("t");
        var address = await Store.EnsureAsync(
            ArtifactStore.Address("test", 1),
            writer => writer.WriteAsync(table, [new Narrow("a")]),
            default
        );
        File.AppendAllText(folder[$"{address}/t.parquet"], "x");

        var error = await Assert.ThrowsAsync<CorruptArtifactException>(async () =>
            await (await Store.OpenAsync(address, default)).ReadAsync(table)
        );

        Assert.Contains("t.parquet", error.Message);
    }

    private async Task<T[]> RoundTripAsync<T>(Table<T> table, T[] rows)
    {
        var address = await Store.EnsureAsync(
            ArtifactStore.Address("test", table.Name),
            writer => writer.WriteAsync(table, rows),
            default
        );
        return await (await Store.OpenAsync(address, default)).ReadAsync(table);
    }

    public sealed record Narrow(string Name);

    public sealed record Wider(string Name)
    {
        [AddedColumn]
        public double? Size { get; init; }

        [AddedColumn]
        public double[] Values { get; init; } = [];
    }

    private sealed record Renamed(string Label);
}
