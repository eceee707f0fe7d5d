using Parquet;
using Parquet.Schema;

namespace PvPipeline.Storage.Tables;

public static class ParquetText
{
    /// <summary>
    /// Reads a text column. Most repeat a few values, so each distinct one is converted, and kept in memory, once.
    /// </summary>
    /// <returns>The default value for each null.</returns>
    public static Task<T[]> ReadAsync<T>(ParquetRowGroupReader group, DataField field, Func<string, T> convert) =>
        new DistinctTexts<T>(convert).ReadAsync(group, field);
}
