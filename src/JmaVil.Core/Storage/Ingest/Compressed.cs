using System.Buffers;

namespace JmaVil.Core.Storage.Ingest;

/// <summary>
/// Compressed streams of one kind in a row, which hold one content: parallel compressors cut a file anywhere.
/// They are read twice, first to check sizes and checksums, so that nothing from a damaged stream is handed on.
/// </summary>
internal static class Compressed
{
    /// <summary>Content up to this size is kept from the first reading.</summary>
    private const int KeptBytes = 4 << 20;

    /// <returns>The content of the sound streams, if any; where they end; and what is wrong with the stream after them.</returns>
    public static (Stream? Content, long End, string? Damage) Open(Wrapper wrapper, Lookahead input, IngestLimits limits)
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
            return (new PieceStream(Unpack(wrapper, input, soundStreams, opening: null)), end, damage);
        }

        kept.SetLength(soundBytes);
        kept.Position = 0;
        return (soundStreams > 0 ? kept : null, end, damage);
    }

    /// <summary>Decoders throw exceptions of every kind at damaged data, so this excludes the few that have other causes.</summary>
    public static bool IsDamage(Exception exception) =>
        exception is EndOfStreamException or not (IOException or ProblemException or OperationCanceledException or OutOfMemoryException);

    private static IEnumerable<ReadOnlyMemory<byte>> Unpack(Wrapper wrapper, Lookahead input, long streams, Action? opening)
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
