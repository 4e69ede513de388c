namespace JmaVil.Core.Storage.Ingest;

/// <summary>Buffers a stream so that it can be read twice: in memory if it is small, and otherwise in a temporary file.</summary>
internal sealed class SpillBuffer(int memoryBytes = SpillBuffer.UsualMemoryBytes) : IDisposable
{
    public const int UsualMemoryBytes = 4 << 20;

    private Stream content = new MemoryStream();

    /// <summary>Creates a temporary file and unlinks it at once, so that even a killed server leaves nothing behind.</summary>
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

    /// <summary>
    /// Writes to a temporary file. A failure is reported as a full disk, to distinguish it from a failure of the source stream.
    /// </summary>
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

    /// <summary>Copies a stream into the buffer. If the source fails, the bytes before the failure are kept.</summary>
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

    /// <summary>Returns the content, positioned at its start. It is valid until the buffer is disposed.</summary>
    public Stream Rewind()
    {
        content.Position = 0;
        return content;
    }

    public void Dispose() => content.Dispose();

    private static ProblemException NoRoom(Exception cause) => new(
        ProblemCode.DiskFull, "The server's temporary folder is full or unwritable. Free some space, or send smaller files.", cause);
}
