using System.Buffers;
using System.Runtime.CompilerServices;

namespace PvPipeline.Storage.Tables;

/// <summary>
/// A pooled buffer, not cleared. A new array for each column would be large enough to set off full collections.
/// </summary>
internal readonly struct Rented<T>(int length) : IDisposable
{
    private readonly T[] array = ArrayPool<T>.Shared.Rent(length);

    public Memory<T> Memory => array.AsMemory(0, length);

    public Span<T> Span => array.AsSpan(0, length);

    public static Rented<T> From<TRow>(TRow[] rows, Func<TRow, T> get)
    {
        var values = new Rented<T>(rows.Length);
        var span = values.Span;
        for (var i = 0; i < rows.Length; i++)
        {
            span[i] = get(rows[i]);
        }

        return values;
    }

    public void Dispose() => ArrayPool<T>.Shared.Return(array, RuntimeHelpers.IsReferenceOrContainsReferences<T>());
}
