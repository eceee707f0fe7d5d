using System.Buffers;
using System.Security.Cryptography;

namespace PvPipeline.Storage.Blobs;

/// <summary>
/// Blobs as files. A write goes to a scratch file that is renamed into place, so several processes can share a folder.
/// </summary>
public sealed class FolderStore(string directory) : IBlobStore
{
    private const string Scratch = ".scratch";
    private const string Lock = "lock";

    private static readonly SearchValues<char> ReservedOnWindows = SearchValues.Create("<>:\"|?*");

    public string Root { get; } = Path.GetFullPath(directory);

    /// <summary>How long to keep trying a file that another process has open.</summary>
    internal TimeSpan Patience { get; init; } = BusyFiles.Patience;

    /// <summary>Renames a file over another. Tests put Windows's behaviour in its place.</summary>
    internal Action<string, string> Replace { get; init; } =
        (source, target) => File.Move(source, target, overwrite: true);

    public Task CreateAsync(CancellationToken cancellation) => Task.FromResult(Directory.CreateDirectory(Root));

    public async Task<Stream?> OpenAsync(string path, CancellationToken cancellation)
    {
        var file = Resolve(path);
        Stream? stream = null;
        try
        {
            await BusyFiles.RetryAsync(
                () =>
                    stream = new InlineFileStream(
                        file,
                        FileMode.Open,
                        FileAccess.Read,
                        FileShare.ReadWrite | FileShare.Delete
                    ),
                Patience,
                cancellation
            );
            return stream;
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }

    public async Task<VersionedBytes?> ReadAsync(string path, CancellationToken cancellation)
    {
        await using var stream = await OpenAsync(path, cancellation);
        if (stream is null)
        {
            return null;
        }

        var bytes = new byte[stream.Length];
        await stream.ReadExactlyAsync(bytes, cancellation);
        return new VersionedBytes(bytes, Convert.ToHexStringLower(SHA256.HashData(bytes)));
    }

    public async Task WriteAsync(string path, Func<Stream, Task> write, CancellationToken cancellation)
    {
        var target = Resolve(path);
        if (OperatingSystem.IsWindows() && !IsValidOnWindows(path))
        {
            throw new IOException($"Windows allows no file named '{path}'. Give it another name.");
        }

        var scratch = ScratchFile(Guid.NewGuid().ToString("N"));
        try
        {
            await using (
                var stream = new InlineFileStream(
                    scratch,
                    FileMode.CreateNew,
                    FileAccess.ReadWrite,
                    FileShare.None,
                    1 << 16
                )
            )
            {
                await write(stream);
                stream.Flush(flushToDisk: true);
            }

            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            await BusyFiles.RetryAsync(() => Replace(scratch, target), Patience, cancellation);
        }
        finally
        {
            await BusyFiles.RetryAsync(() => File.Delete(scratch), Patience, CancellationToken.None);
        }
    }

    public async Task<bool> TryReplaceAsync(string path, byte[] bytes, string? version, CancellationToken cancellation)
    {
        await using var held = await LockAsync(cancellation);
        if ((await ReadAsync(path, cancellation))?.Version != version)
        {
            return false;
        }

        await WriteAsync(path, stream => stream.WriteAsync(bytes, cancellation).AsTask(), cancellation);
        return true;
    }

    public Task<IReadOnlyList<BlobEntry>> ListAsync(string folder, CancellationToken cancellation)
    {
        return Task.FromResult<IReadOnlyList<BlobEntry>>([
            .. Below(new DirectoryInfo(Resolve(folder)))
                .Where(file => file.Exists)
                .Select(Describe)
                .OrderBy(entry => entry.Path, StringComparer.Ordinal),
        ]);

        // A link to a folder is not followed, because the inbox deletes the files that it lists.
        static IEnumerable<FileInfo> Below(DirectoryInfo start) =>
            !start.Exists
                ? []
                : start
                    .EnumerateFiles()
                    .Concat(start.EnumerateDirectories().Where(below => below.LinkTarget is null).SelectMany(Below));
    }

    public Task<BlobEntry?> FindAsync(string path, CancellationToken cancellation) =>
        Task.FromResult(new FileInfo(Resolve(path)) is { Exists: true } file ? Describe(file) : null);

    public async Task DeleteUnchangedAsync(BlobEntry entry, CancellationToken cancellation)
    {
        if (await FindAsync(entry.Path, cancellation) == entry)
        {
            await DeleteAsync(entry.Path, cancellation);
        }
    }

    public Task DeleteAsync(string path, CancellationToken cancellation)
    {
        var file = Resolve(path);
        return File.Exists(file)
            ? BusyFiles.RetryAsync(() => File.Delete(file), Patience, cancellation)
            : Task.CompletedTask;
    }

    /// <summary>Whether some process has the file open for writing, as far as the operating system tells.</summary>
    public bool IsBeingWritten(string path) => OpenFiles.HasWriter(Resolve(path));

    /// <summary>
    /// Removes what killed writers left behind, and the empty folders below <paramref name="folder"/>, if untouched
    /// since the cut-off.
    /// </summary>
    public void Sweep(string folder, DateTimeOffset cutOff)
    {
        foreach (var file in new DirectoryInfo(Path.GetDirectoryName(ScratchFile(Lock))!).EnumerateFiles())
        {
            if (file.Name != Lock && file.LastWriteTimeUtc < cutOff && !OpenFiles.HasWriter(file.FullName))
            {
                file.Delete();
            }
        }

        var start = new DirectoryInfo(Resolve(folder));
        foreach (var below in start.Exists ? start.GetDirectories("*", SearchOption.AllDirectories) : [])
        {
            if (below.LastWriteTimeUtc < cutOff && !below.EnumerateFileSystemInfos().Any())
            {
                below.Delete();
            }
        }
    }

    public override string ToString() => Root;

    /// <summary>
    /// A colon would write to a hidden stream of another file, and a closing dot or space would be dropped.
    /// </summary>
    internal static bool IsValidOnWindows(string path) =>
        !path.AsSpan().ContainsAny(ReservedOnWindows) && !path.Split('/').Any(part => part is [.., '.' or ' ']);

    private BlobEntry Describe(FileInfo file) =>
        new(
            Path.GetRelativePath(Root, file.FullName).Replace(Path.DirectorySeparatorChar, '/'),
            file.Length,
            file.LastWriteTimeUtc
        );

    private string Resolve(string path)
    {
        var full = Path.GetFullPath(path, Root);

        // A drive's root, such as D:\, already ends in a separator.
        var inside = Path.EndsInDirectorySeparator(Root) ? Root : Root + Path.DirectorySeparatorChar;
        if (!full.StartsWith(inside, StringComparison.Ordinal))
        {
            throw new ArgumentException($"'{path}' lies outside the store.", nameof(path));
        }

        return full;
    }

    private string ScratchFile(string name) =>
        Path.Combine(Directory.CreateDirectory(Path.Combine(Root, Scratch)).FullName, name);

    // The operating system frees this lock when its holder dies, so a killed process leaves none behind.
    private async Task<FileStream> LockAsync(CancellationToken cancellation)
    {
        var file = ScratchFile(Lock);
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                return new FileStream(file, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            }
            catch (IOException) when (attempt < 3000 && File.Exists(file))
            {
                await Task.Delay(10, cancellation);
            }
        }
    }
}
