namespace PvPipeline.Storage.Tables;

public static class ReadingAhead
{
    /// <summary>Makes each item while the caller is still busy with the one before.</summary>
    public static async IAsyncEnumerable<T> ReadAhead<T>(this IAsyncEnumerable<T> items)
    {
        await using var cursor = items.GetAsyncEnumerator();
        var next = Task.Run(() => cursor.MoveNextAsync().AsTask());
        try
        {
            while (await next)
            {
                var item = cursor.Current;
                next = Task.Run(() => cursor.MoveNextAsync().AsTask());
                yield return item;
            }
        }
        finally
        {
            // A cursor cannot be disposed while it moves.
            await ((Task)next).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
