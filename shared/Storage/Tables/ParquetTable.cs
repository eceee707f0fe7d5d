using System.IO.Compression;
using System.Runtime.CompilerServices;
using Parquet;
using Parquet.Schema;

namespace PvPipeline.Storage.Tables;

/// <summary>Writes and reads records as Parquet, a row group at a time.</summary>
public static class ParquetTable
{
    // A row with list columns holds dozens of values, so its groups are shorter for the same memory.
    private const int FlatRowsPerGroup = 1 << 14;
    private const int ListRowsPerGroup = 1 << 11;

    /// <returns>The number of rows.</returns>
    public static Task<long> WriteAsync<T>(Stream stream, IEnumerable<T> rows, CancellationToken cancellation) =>
        WritePartsAsync(stream, new[] { rows }.ToAsyncEnumerable(), cancellation);

    /// <summary>Writes each part as it is made, so that the whole table is never in memory.</summary>
    public static async Task<long> WritePartsAsync<T>(
        Stream stream,
        IAsyncEnumerable<IEnumerable<T>> parts,
        CancellationToken cancellation
    )
    {
        var columns = RowShape<T>.Instance.Columns;
        var schema = new ParquetSchema(columns.Select(column => column.Field()));
        var fields = schema.GetDataFields();

        var options = new ParquetOptions
        {
            CompressionMethod = CompressionMethod.Snappy,
            CompressionLevel = CompressionLevel.Fastest,
        };
        foreach (var column in columns.Where(column => column.IsText))
        {
            options.ColumnEncodingHints[column.Name] = EncodingHint.Dictionary;
        }

        long count = 0;
        await using var writer = await ParquetWriter.CreateAsync(
            schema,
            stream,
            options,
            cancellationToken: cancellation
        );
        var size = schema.Fields.Any(field => field is ListField) ? ListRowsPerGroup : FlatRowsPerGroup;
        await foreach (var batch in parts.SelectMany(rows => rows.Chunk(size)).ReadAhead())
        {
            cancellation.ThrowIfCancellationRequested();
            using var group = writer.CreateRowGroup();
            for (var i = 0; i < fields.Length; i++)
            {
                await columns[i].WriteAsync(group, fields[i], batch);
            }

            count += batch.Length;
        }

        return count;
    }

    /// <exception cref="InvalidDataException">
    /// The file lacks a column that is not marked <see cref="Domain.AddedColumnAttribute"/>.
    /// </exception>
    public static IAsyncEnumerable<T[]> ReadAsync<T>(Stream stream, CancellationToken cancellation) =>
        ReadAsync<T>(stream, null, cancellation);

    /// <param name="filter">Where given, the row groups that it rules out are passed over.</param>
    internal static async IAsyncEnumerable<T[]> ReadAsync<T>(
        Stream stream,
        RowGroupFilter? filter,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var shape = RowShape<T>.Instance;
        await using var reader = await ParquetReader.CreateAsync(stream, cancellationToken: cancellation);
        var fields = reader.Schema.GetDataFields().ToDictionary(field => field.Path.FirstPart!);
        if (
            shape.Columns.Take(shape.RequiredCount).FirstOrDefault(column => !fields.ContainsKey(column.Name)) is
            { } missing
        )
        {
            throw new InvalidDataException($"A stored table of {typeof(T).Name} lacks its column {missing.Name}.");
        }

        var readers = shape.Columns.Select(column => column.Reader()).ToArray();
        for (var g = 0; g < reader.RowGroupCount; g++)
        {
            cancellation.ThrowIfCancellationRequested();
            using var group = reader.OpenRowGroupReader(g);
            var count = checked((int)group.RowCount);
            if (filter is not null && !await filter.MayHoldAsync(group, fields))
            {
                continue;
            }

            var values = new Array?[shape.Columns.Count];
            for (var i = 0; i < values.Length; i++)
            {
                if (fields.TryGetValue(shape.Columns[i].Name, out var field))
                {
                    values[i] = await readers[i](group, field);
                }
            }

            var construct = shape.Construct;
            var rows = new T[count];
            for (var row = 0; row < count; row++)
            {
                rows[row] = construct(values, row);
            }

            yield return rows;
        }
    }
}
