namespace JmaVil.Core.Storage.Ingest;

/// <summary>Copies a stream to where it can be read twice: memory if it is small, else a temporary file with a name of our own.</summary>
internal sealed class Spool(int memoryBytes = Spool.UsualMemoryBytes) : IDisposable
{
    public const int UsualMemoryBytes = 4 << 20;

    private Stream content = new MemoryStream();

    /// <summary>A file that lives on without a name, so that not even a killed server leaves it behind.</summary>
    public static FileStream CreateFile()
    {
        try
        {
            var path = Path.GetTempFileName();
            var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
            File.Delete(path);
            return file;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw NoRoom(exception);
        }
    }

    /// <summary>Writes to a temporary file, and tells its failure apart from that of the stream that is being copied.</summary>
    public static void Write(Stream file, ReadOnlySpan<byte> bytes)
    {
        try
        {
            file.Write(bytes);
        }
        catch (IOException exception)
        {
            throw NoRoom(exception);
        }
    }

    /// <summary>If the source fails, what came before is kept.</summary>
    /// <returns>All that was copied, as <see cref="Rewind"/> gives it.</returns>
    public async Task<Stream> CopyAsync(Stream source, CancellationToken cancel)
    {
        var chunk = new byte[64 * 1024];
        while (await source.ReadAsync(chunk, cancel) is var count and > 0)
        {
            if (content is MemoryStream memory && memory.Length + count > memoryBytes)
            {
                content = CreateFile();
                Write(content, memory.GetBuffer().AsSpan(0, (int)memory.Length));
            }

            Write(content, chunk.AsSpan(0, count));
        }

        return Rewind();
    }

    /// <summary>The content, to be read from its start until the spool is disposed of.</summary>
    public Stream Rewind()
    {
        content.Position = 0;
        return content;
    }

    public void Dispose() => content.Dispose();

    private static ProblemException NoRoom(Exception cause) => new(
        ProblemCode.DiskFull, "The server's temporary folder is full or unwritable. Free some space, or send smaller files.", cause);
}
