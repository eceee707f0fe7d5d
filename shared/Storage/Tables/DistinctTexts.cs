using Parquet;
using Parquet.Schema;

namespace PvPipeline.Storage.Tables;

/// <summary>Reads a text column, group after group, and converts each distinct text only once.</summary>
internal sealed class DistinctTexts<T>(Func<string, T> convert)
{
    // A column of ids never repeats itself, so only this many texts are remembered.
    private const int MostRemembered = 100_000;

    private readonly Dictionary<string, T> converted = [];

    /// <returns>The default value for each null.</returns>
    public async Task<T[]> ReadAsync(ParquetRowGroupReader group, DataField field)
    {
        var count = checked((int)group.RowCount);
        using var texts = new Rented<ReadOnlyMemory<char>>(count);
        using var definitions = new Rented<int>(count);
        await group.ReadRawAsync(field, texts.Memory, definitions.Memory, null, CancellationToken.None);
        if (!field.IsNullable)
        {
            definitions.Span.Fill(1);
        }

        return Convert(texts.Span, definitions.Span);
    }

    /// <param name="texts">One for each row whose definition level is not 0.</param>
    private T[] Convert(ReadOnlySpan<ReadOnlyMemory<char>> texts, ReadOnlySpan<int> definitions)
    {
        var result = new T[definitions.Length];
        var values = result.AsSpan();
        var next = 0;
        T value = default!;
        for (var row = 0; row < values.Length; row++)
        {
            if (definitions[row] == 0)
            {
                continue;
            }

            var repeats = next > 0 && texts[next].Equals(texts[next - 1]);
            if (!repeats)
            {
                value = ValueOf(texts[next].Span);
            }

            values[row] = value;
            next++;
        }

        return result;
    }

    private T ValueOf(ReadOnlySpan<char> text)
    {
        if (converted.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var known))
        {
            return known;
        }

        var key = text.ToString();
        var value = convert(key);
        if (converted.Count < MostRemembered)
        {
            converted[key] = value;
        }

        return value;
    }
}
