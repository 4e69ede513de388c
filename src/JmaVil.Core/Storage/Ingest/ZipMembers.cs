using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace JmaVil.Core.Storage.Ingest;

/// <summary>
/// Reads a zip (PKWARE's APPNOTE, section 4.3) through <see cref="ZipArchive"/>, which alone would hold a directory of any size in
/// memory, pass over all that the directory does not list, and report damage by many kinds of exception.
/// </summary>
internal sealed class ZipMembers : IDisposable
{
    private const int EndRecordLength = 22;

    /// <summary>In a zip64, a record of its own and then a locator of 20 bytes come before the end record.</summary>
    private const int Zip64RecordLength = 56, Zip64EndLength = Zip64RecordLength + 20;

    private readonly SubStream bytes;
    private readonly ZipArchive zip;
    private readonly IngestLimits limits;
    private readonly long? directoryOffset;

    /// <exception cref="InvalidDataException">The zip has no sound directory.</exception>
    public ZipMembers(PeekableStream input, IngestLimits limits)
    {
        var start = input.Position;
        directoryOffset = SkipToEnd(input);
        End = input.Position;
        input.Position = start;
        bytes = new SubStream(input, End - start);
        this.limits = limits;

        long? bytesLeft = limits.ZipDirectoryMegabytes << 20;
        var metered = new MeteredStream(bytes, read =>
        {
            bytesLeft -= read.Length;
            if (bytesLeft < 0)
            {
                throw IngestLimits.Past($"{limits.ZipDirectoryMegabytes} MB for a zip's directory");
            }
        });
        zip = Guard(() => new ZipArchive(metered, ZipArchiveMode.Read, leaveOpen: true, NameEncoding.Instance));
        Guard(() => zip.Entries);
        bytesLeft = null;
    }

    /// <summary>Where in the input the zip ends. Other files may follow it.</summary>
    public long End { get; }

    public IEnumerable<ZipArchiveEntry> Files => zip.Entries.Where(entry => !entry.FullName.EndsWith('/') || entry.Length > 0);

    /// <summary>Decompresses a member only to verify it, and counts its bytes against the limit.</summary>
    /// <returns>What is wrong with it, if anything.</returns>
    public string? FaultIn(ZipArchiveEntry entry)
    {
        try
        {
            if (entry.IsEncrypted)
            {
                return "It is encrypted.";
            }

            return Guard(() => ChecksumOf(entry)) == entry.Crc32 ? null : "Its checksum is wrong.";
        }
        catch (InvalidDataException exception)
        {
            return UserText.Escape(exception.Message);
        }
    }

    /// <summary>How many bytes before the directory belong to none of its entries. A zip64 directory is taken on trust.</summary>
    public long CountUnlisted() => directoryOffset is not { } next ? 0 : Guard(() =>
    {
        const int longestDescriptor = 24;
        var record = next;
        var unlisted = next;
        var header = new byte[46];
        int Read16(int offset) => BinaryPrimitives.ReadUInt16LittleEndian(header.AsSpan(offset));
        foreach (var entry in zip.Entries)
        {
            bytes.Position = record;
            bytes.ReadExactly(header);
            record += header.Length + Read16(28) + Read16(30) + Read16(32);
            bytes.Position = Math.Min(BinaryPrimitives.ReadUInt32LittleEndian(header.AsSpan(42)), next);
            bytes.ReadExactly(header, 0, 30);
            unlisted -= 30 + Read16(26) + Read16(28) + entry.CompressedLength + ((Read16(6) & 8) == 0 ? 0 : longestDescriptor);
        }

        return Math.Max(unlisted, 0);
    });

    public void Dispose() => zip.Dispose();

    /// <summary>Finds this zip's own end record: the one whose offsets lead back to it. Those of zips inside or after it do not.</summary>
    /// <returns>The directory's offset; null for a zip64.</returns>
    private static long? SkipToEnd(PeekableStream input)
    {
        for (var start = input.Position; input.Peek(64 * 1024) is { Length: >= EndRecordLength } ahead;)
        {
            if (NextRecord(ahead) is not { } at)
            {
                input.Skip(ahead.Length - 3);
                continue;
            }

            input.Skip(at);
            var offset = input.Position - start;
            var record = input.Peek(Zip64EndLength + EndRecordLength).ToArray();
            var isZip64 = record is [_, _, 6, ..] and { Length: Zip64EndLength + EndRecordLength };
            var leadsBack = isZip64
                ? BinaryPrimitives.ReadInt64LittleEndian(record.AsSpan(Zip64RecordLength + 8)) == offset
                : record is [_, _, 5, ..] and { Length: >= EndRecordLength } && Read32(record, 12) + Read32(record, 16) == offset;
            if (leadsBack)
            {
                input.Skip(isZip64 ? Zip64EndLength : 0);
                input.Take(BinaryPrimitives.ReadUInt16LittleEndian(input.Take(EndRecordLength)[20..]));
                return isZip64 ? null : Read32(record, 16);
            }

            input.Skip(4);
        }

        input.SkipRest();
        throw new InvalidDataException("Its directory is missing, so none of it was read.");
    }

    private static int? NextRecord(ReadOnlySpan<byte> ahead)
    {
        for (var at = 0; ahead[at..].IndexOf("PK"u8) is var found and >= 0; at++)
        {
            at += found;
            if (ahead[at..] is [_, _, 5 or 6, 6, ..])
            {
                return at;
            }
        }

        return null;
    }

    private static long Read32(byte[] record, int offset) => BinaryPrimitives.ReadUInt32LittleEndian(record.AsSpan(offset));

    private static T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception) when (CompressedStreams.IsDamage(exception))
        {
            throw new InvalidDataException(exception.Message, exception);
        }
    }

    private uint ChecksumOf(ZipArchiveEntry entry)
    {
        var checksum = new Crc32();
        using var content = entry.Open();
        new MeteredStream(content, read =>
        {
            limits.CountUnpacked(read.Length);
            checksum.Append(read);
        }).SkipRest();
        return checksum.GetCurrentHashAsUInt32();
    }
}
