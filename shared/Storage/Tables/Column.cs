using Parquet;
using Parquet.Schema;

namespace PvPipeline.Storage.Tables;

/// <summary>Reads one column of a row group, as an array with a value for each row.</summary>
internal delegate Task<Array> ColumnReader(ParquetRowGroupReader group, DataField field);

/// <summary>Moves one property of many rows to and from a Parquet column.</summary>
internal abstract class Column<TRow>(string name)
{
    public string Name => name;

    public virtual bool IsText => false;

    public abstract Field Field();

    public abstract Task WriteAsync(ParquetRowGroupWriter group, DataField field, TRow[] rows);

    /// <summary>A reader for the row groups of one file.</summary>
    public abstract ColumnReader Reader();
}

internal sealed class ValueColumn<TRow, T>(string name, Func<TRow, T> get) : Column<TRow>(name)
    where T : struct
{
    public override Field Field() => new DataField<T>(Name);

    public override async Task WriteAsync(ParquetRowGroupWriter group, DataField field, TRow[] rows)
    {
        using var values = Rented<T>.From(rows, get);
        await group.WriteAsync<T>(field, values.Memory);
    }

    public override ColumnReader Reader() => ReadAsync;

    private static async Task<Array> ReadAsync(ParquetRowGroupReader group, DataField field)
    {
        var values = new T[group.RowCount];
        await group.ReadAsync(field, values.AsMemory());
        return values;
    }
}

internal sealed class OptionalColumn<TRow, T>(string name, Func<TRow, T?> get) : Column<TRow>(name)
    where T : struct
{
    public override Field Field() => new DataField<T?>(Name);

    public override async Task WriteAsync(ParquetRowGroupWriter group, DataField field, TRow[] rows)
    {
        using var values = Rented<T?>.From(rows, get);
        await group.WriteAsync(field, (ReadOnlyMemory<T?>)values.Memory);
    }

    public override ColumnReader Reader() => ReadAsync;

    private static async Task<Array> ReadAsync(ParquetRowGroupReader group, DataField field)
    {
        var values = new T?[group.RowCount];
        await group.ReadAsync(field, values.AsMemory());
        return values;
    }
}
