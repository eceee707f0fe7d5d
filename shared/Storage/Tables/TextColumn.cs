using Parquet;
using Parquet.Schema;
using PvPipeline.Domain;

namespace PvPipeline.Storage.Tables;

internal class TextColumn<TRow, T>(string name, Func<TRow, T> get, Func<T, string?> format, Func<string, T> parse)
    : Column<TRow>(name)
{
    public override bool IsText => true;

    public override Field Field() => new DataField<string>(Name, nullable: true);

    public override async Task WriteAsync(ParquetRowGroupWriter group, DataField field, TRow[] rows)
    {
        using var texts = new Rented<ReadOnlyMemory<char>>(rows.Length);
        using var definitions = new Rented<int>(rows.Length);
        var count = Fill(rows, texts.Span, definitions.Span);
        await group.WriteAllPartsAsync<ReadOnlyMemory<char>>(
            field,
            texts.Memory[..count],
            definitions.Memory,
            null,
            CancellationToken.None
        );
    }

    public override ColumnReader Reader()
    {
        var texts = new DistinctTexts<T>(parse);
        return async (group, field) => await texts.ReadAsync(group, field);
    }

    /// <summary>Parquet stores only the texts that are there, and gives each null the definition level 0.</summary>
    /// <returns>The number of texts.</returns>
    private int Fill(TRow[] rows, Span<ReadOnlyMemory<char>> texts, Span<int> definitions)
    {
        var count = 0;
        for (var row = 0; row < rows.Length; row++)
        {
            var text = format(get(rows[row]));
            definitions[row] = text is null ? 0 : 1;
            if (text is not null)
            {
                texts[count++] = text.AsMemory();
            }
        }

        return count;
    }
}

internal sealed class EnumColumn<TRow, T>(string name, Func<TRow, T> get)
    : TextColumn<TRow, T>(name, get, Names.Name, Names.Parse<T>)
    where T : struct, Enum;
