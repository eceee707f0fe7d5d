using Parquet;
using Parquet.Schema;

namespace PvPipeline.Storage.Tables;

/// <summary>
/// Parquet stores all lists as one run of values, with two levels for each value and each empty list. A row starts at
/// repetition level 0, and an empty list has a definition level one short of a value's.
/// </summary>
internal sealed class ListColumn<TRow>(string name, Func<TRow, double[]> get) : Column<TRow>(name)
{
    public override Field Field() => new ListField(Name, new DataField<double>(ListField.ElementName));

    public override async Task WriteAsync(ParquetRowGroupWriter group, DataField field, TRow[] rows)
    {
        using var lists = Rented<double[]>.From(rows, get);
        var (valueCount, emptyCount) = Count(lists.Span);
        using var values = new Rented<double>(valueCount);
        using var definitions = new Rented<int>(valueCount + emptyCount);
        using var repetitions = new Rented<int>(valueCount + emptyCount);
        Join(lists.Span, values.Span, definitions.Span, repetitions.Span, field.MaxDefinitionLevel);
        await group.WriteAllPartsAsync<double>(
            field,
            values.Memory,
            definitions.Memory,
            repetitions.Memory,
            CancellationToken.None
        );
    }

    public override ColumnReader Reader() => ReadAsync;

    private static async Task<Array> ReadAsync(ParquetRowGroupReader group, DataField field)
    {
        var lists = new double[group.RowCount][];
        lists.AsSpan().Fill([]);
        var column = group.GetMetadata(field)!.MetaData!;
        if (column.Statistics?.NullCount == column.NumValues)
        {
            return lists;
        }

        var slots = checked((int)column.NumValues);
        using var values = new Rented<double>(slots);
        using var definitions = new Rented<int>(slots);
        using var repetitions = new Rented<int>(slots);
        await group.ReadRawAsync(field, values.Memory, definitions.Memory, repetitions.Memory, CancellationToken.None);
        Split(values.Span, definitions.Span, repetitions.Span, field.MaxDefinitionLevel, lists);
        return lists;
    }

    private static (int Values, int EmptyLists) Count(ReadOnlySpan<double[]> lists)
    {
        var values = 0;
        var emptyLists = 0;
        foreach (var list in lists)
        {
            values += list.Length;
            emptyLists += list.Length == 0 ? 1 : 0;
        }

        return (values, emptyLists);
    }

    private static void Join(
        ReadOnlySpan<double[]> lists,
        Span<double> values,
        Span<int> definitions,
        Span<int> repetitions,
        int levelOfValue
    )
    {
        definitions.Fill(levelOfValue);
        repetitions.Fill(1);
        var slot = 0;
        foreach (var list in lists)
        {
            list.CopyTo(values);
            values = values[list.Length..];
            repetitions[slot] = 0;
            definitions[slot] -= list.Length == 0 ? 1 : 0;
            slot += Math.Max(1, list.Length);
        }
    }

    private static void Split(
        ReadOnlySpan<double> values,
        ReadOnlySpan<int> definitions,
        ReadOnlySpan<int> repetitions,
        int levelOfValue,
        Span<double[]> lists
    )
    {
        var slot = 0;
        foreach (ref var list in lists)
        {
            var first = slot++;
            while (slot < repetitions.Length && repetitions[slot] != 0)
            {
                slot++;
            }

            if (definitions[first] == levelOfValue)
            {
                list = values[..(slot - first)].ToArray();
                values = values[list.Length..];
            }
        }
    }
}
