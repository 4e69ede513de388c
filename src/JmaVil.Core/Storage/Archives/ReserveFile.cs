namespace JmaVil.Core.Storage.Archives;

/// <summary>An empty file that reserves space on the archive's disk. It is shrunk in steps when the disk is otherwise full.</summary>
internal sealed class ReserveFile(string path, long size)
{
    private const int Parts = 8;

    public long Size => size;

    /// <summary>The bytes that have been released. They are read from the file, because other processes may use the same archive.</summary>
    public long Missing => Math.Max(size - Length, 0);

    private long Length => new FileInfo(path) is { Exists: true } file ? file.Length : 0;

    /// <summary>Grows the file to its full size again. Does nothing if the disk is too full.</summary>
    public void TryRestore()
    {
        try
        {
            // Only a file that is being created can have its room allocated without writing to it.
            using var file = File.OpenHandle(path, FileMode.Create, FileAccess.Write, FileShare.ReadWrite, preallocationSize: size);
            RandomAccess.SetLength(file, size);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // The reserve stays missing, which counts as a full disk until a later check can make it.
        }
    }

    /// <summary>Shrinks the file by one step. Returns false if it is already empty.</summary>
    public bool TryReleasePart()
    {
        try
        {
            using var file = File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            var length = RandomAccess.GetLength(file);
            RandomAccess.SetLength(file, Math.Max(length - (size / Parts), 0));
            return length > 0;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
