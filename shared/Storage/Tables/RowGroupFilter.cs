using Parquet;
using Parquet.Schema;

namespace PvPipeline.Storage.Tables;

/// <summary>
/// Tells from one column that a row group holds no wanted row, which saves parsing its other columns. Rows that are
/// written together share an origin and a model, so most groups are ruled out.
/// </summary>
public sealed class RowGroupFilter
{
    private readonly string column;
    private readonly Func<ParquetRowGroupReader, DataField, Task<bool>> holdsAny;

    private RowGroupFilter(string column, Func<ParquetRowGroupReader, DataField, Task<bool>> holdsAny)
    {
        this.column = column;
        this.holdsAny = holdsAny;
    }

    public static RowGroupFilter Origins(int[] wanted) => new("origin", async (group, field) =>
        {
            using var origins = new Rented<int>((int)group.RowCount);
            await group.ReadAsync(field, origins.Memory);
            return origins.Span.ContainsAny(wanted);
        });

    public static RowGroupFilter Models(Func<string, bool> isWanted) =>
        new("model", async (group, field) => (await ParquetText.ReadAsync(group, field, isWanted)).Contains(true));

    internal Task<bool> MayHoldAsync(ParquetRowGroupReader group, Dictionary<string, DataField> fields) =>
        holdsAny(group, fields[column]);
}
