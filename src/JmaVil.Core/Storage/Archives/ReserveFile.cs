namespace JmaVil.Core.Storage.Archives;

/// <summary>An empty file that keeps room on the archive's disk, and gives it up part by part when nothing else is left.</summary>
internal sealed class ReserveFile(string path, long size)
{
    private const int Parts = 8;

    public long Size => size;

    /// <summary>How much of it has been given up. Other processes may use the same archive, so the file itself is asked.</summary>
    public long Missing => Math.Max(size - Length, 0);

    private long Length => new FileInfo(path) is { Exists: true } file ? file.Length : 0;

    /// <summary>Does nothing if the disk lacks the room.</summary>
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

    /// <summary>False if nothing is left to give up.</summary>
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
