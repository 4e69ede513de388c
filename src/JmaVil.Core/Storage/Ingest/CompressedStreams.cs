using System.Buffers;

namespace JmaVil.Core.Storage.Ingest;

/// <summary>
/// Reads consecutive compressed streams of one format as a single content, because parallel compressors split a file at any byte. A first
/// pass checks sizes and checksums, so that no data from a damaged stream is returned.
/// </summary>
internal static class CompressedStreams
{
    /// <summary>Content up to this size is buffered in the first pass, and needs no second one.</summary>
    private const int KeptBytes = 4 << 20;

    /// <returns>The content of the sound streams, if any; where they end; and what is wrong with the stream after them.</returns>
    public static (Stream? Content, long End, string? Damage) Open(Wrapper wrapper, PeekableStream input, IngestLimits limits)
    {
        var start = input.Position;
        var end = start;
        long soundStreams = 0, soundBytes = 0, bytes = 0;
        string? damage = null;
        var kept = new MemoryStream();
        try
        {
            while (Wrapper.At(input) == wrapper)
            {
                foreach (var piece in Unpack(wrapper, input, streams: 1, opening: limits.CountMember))
                {
                    limits.CountUnpacked(piece.Length);
                    bytes += piece.Length;
                    if (bytes <= KeptBytes)
                    {
                        kept.Write(piece.Span);
                    }
                }

                end = input.Position;
                soundBytes = bytes;
                soundStreams++;
            }
        }
        catch (Exception exception) when (IsDamage(exception))
        {
            damage = exception is InvalidDataException or EndOfStreamException
                ? exception.Message
                : "Its data cannot be decoded, or fails its checksum.";
        }

        if (soundBytes > kept.Length)
        {
            input.Position = start;
            return (new ChunkStream(Unpack(wrapper, input, soundStreams, opening: null)), end, damage);
        }

        kept.SetLength(soundBytes);
        kept.Position = 0;
        return (soundStreams > 0 ? kept : null, end, damage);
    }

    /// <summary>Decoders throw exceptions of every kind at damaged data, so this excludes the few that have other causes.</summary>
    public static bool IsDamage(Exception exception) =>
        exception is EndOfStreamException or not (IOException or ProblemException or OperationCanceledException or OutOfMemoryException);

    private static IEnumerable<ReadOnlyMemory<byte>> Unpack(Wrapper wrapper, PeekableStream input, long streams, Action? opening)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(64 * 1024);
        for (; streams > 0; streams--)
        {
            foreach (var part in wrapper.Decode!(input))
            {
                opening?.Invoke();
                while (part.Read(buffer, 0, buffer.Length) is var count and > 0)
                {
                    yield return buffer.AsMemory(0, count);
                }
            }
        }

        ArrayPool<byte>.Shared.Return(buffer);
    }
}
