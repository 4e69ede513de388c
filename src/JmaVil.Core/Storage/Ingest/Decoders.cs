using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using SharpCompress.Compressors.BZip2;

namespace JmaVil.Core.Storage.Ingest;

/// <summary>
/// Each method decodes one compressed stream, and leaves the input just after it. It yields the content in parts, each of which must be
/// read to its end. It throws if the stream is truncated or fails its checksum.
/// </summary>
internal static class Decoders
{
    /// <summary>
    /// RFC 1952. <see cref="GZipStream"/> would discard the data after the stream, and detects truncation only under a process-wide switch.
    /// </summary>
    public static IEnumerable<Stream> Gzip(PeekableStream input)
    {
        SkipGzipHeader(input);
        var feed = new DecoderInput(input, mostAtOnce: 512);
        var checksum = new Crc32();
        var length = 0u;
        using var inflating = new DeflateStream(feed, CompressionMode.Decompress);
        yield return new MeteredStream(inflating, bytes =>
        {
            checksum.Append(bytes);
            length += (uint)bytes.Length;
        });

        // The inflater does not say how much of its last read it used. The trailer, whose bytes are known now, shows that.
        var trailer = new byte[8];
        BinaryPrimitives.WriteUInt64LittleEndian(trailer, ((ulong)length << 32) | checksum.GetCurrentHashAsUInt32());
        input.Position -= feed.LastCount;
        var trailerOffset = input.Peek(feed.LastCount + trailer.Length).IndexOf(trailer);
        if (trailerOffset < 0)
        {
            throw new InvalidDataException("Its checksum is wrong or missing.");
        }

        input.Skip(trailerOffset + trailer.Length);
    }

    public static IEnumerable<Stream> Bzip2(PeekableStream input)
    {
        using var content = BZip2Stream.Create(new DecoderInput(input), SharpCompress.Compressors.CompressionMode.Decompress, false);
        yield return content;
    }

    /// <summary>RFC 8878, section 3.1. The frame is measured first, since the library reads ahead.</summary>
    public static IEnumerable<Stream> Zstd(PeekableStream input)
    {
        var start = input.Position;
        if (input.Take(4)[0] != 0x28)
        {
            // A skippable frame, in which parallel compressors keep their index.
            new SubStream(input, BinaryPrimitives.ReadUInt32LittleEndian(input.Take(4))).SkipRest();
            yield break;
        }

        var flags = input.Take(1)[0];
        var isOneSegment = (flags & 0x20) != 0;
        var windowBytes = isOneSegment ? 0 : 1;
        var dictionaryIdBytes = (1 << (flags & 3)) / 2;
        var contentSizeBytes = flags >> 6 > 0 || isOneSegment ? 1 << (flags >> 6) : 0;
        input.Take(windowBytes + dictionaryIdBytes + contentSizeBytes);
        for (var isLast = false; !isLast;)
        {
            var header = BinaryPrimitives.ReadUInt16LittleEndian(input.Take(2)) | (input.Take(1)[0] << 16);
            var repeatsOneByte = (header & 6) == 2;
            input.Take(repeatsOneByte ? 1 : header >> 3);
            isLast = (header & 1) != 0;
        }

        var checksumBytes = flags & 4;
        var length = input.Position - start + checksumBytes;
        input.Position = start;
        using var content = new ZstdSharp.DecompressionStream(new SubStream(input, length));
        yield return content;
    }

    private static void SkipGzipHeader(PeekableStream input)
    {
        const int headerChecksum = 2, extra = 4, name = 8, comment = 16;
        var flags = input.Take(10)[3];
        if ((flags & extra) != 0)
        {
            input.Take(BinaryPrimitives.ReadUInt16LittleEndian(input.Take(2)));
        }

        // The name and the comment each end with a zero.
        input.SkipPast(int.PopCount(flags & (name | comment)), octet => octet == 0);

        input.Take(flags & headerChecksum);
    }
}

/// <summary>A decoder's input. A decoder knows where its stream ends, so reading past the end means that the file is truncated.</summary>
internal sealed class DecoderInput(PeekableStream input, int mostAtOnce = 64 * 1024) : ForwardStream
{
    public int LastCount { get; private set; }

    public override long Position { get => input.Position; set => throw new NotSupportedException(); }

    public override int ReadByte() => input.Take(1)[0];

    public override int Read(Span<byte> buffer)
    {
        LastCount = buffer.IsEmpty ? 0 : Math.Max(input.Peek(Math.Min(buffer.Length, mostAtOnce)).Length, 1);
        input.Take(LastCount).CopyTo(buffer);
        return LastCount;
    }
}
