namespace PvPipeline.Storage.Blobs;

/// <summary>
/// A file that reads and writes on the caller's thread. A plain <see cref="FileStream"/> hands each asynchronous call
/// to another thread, and for Parquet's many small pages that takes longer than the call itself.
/// </summary>
public sealed class InlineFileStream(
    string path,
    FileMode mode,
    FileAccess access,
    FileShare share,
    int bufferSize = 4096,
    FileOptions options = FileOptions.None
) : FileStream(path, mode, access, share, bufferSize, options)
{
    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        cancellationToken.ThrowIfCancellationRequested();
        return ValueTask.FromResult(Read(buffer.Span));
    }

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        cancellationToken.ThrowIfCancellationRequested();
        Write(buffer.Span);
        return ValueTask.CompletedTask;
    }

    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();
}
