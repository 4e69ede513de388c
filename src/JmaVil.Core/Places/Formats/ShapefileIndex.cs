using System.Buffers.Binary;

namespace JmaVil.Core.Places.Formats;

/// <summary>
/// Finds a Shapefile's records through its <c>.shx</c>. A program that edits one in place appends a record that has grown,
/// and leaves the old one or a gap behind, so that the <c>.shp</c> cannot be read from start to end.
/// </summary>
internal static class ShapefileIndex
{
    public const int HeaderLength = 100;

    /// <summary>The length of a record's header in the <c>.shp</c>, and also of its entry in the <c>.shx</c>.</summary>
    public const int RecordHeaderLength = 8;

    /// <summary>Where each record lies, with its header. Null if the index is stale or damaged, and so does not fit the file.</summary>
    public static List<Range>? RecordsOf(ReadOnlySpan<byte> shp, ReadOnlySpan<byte> shx)
    {
        if (shx.Length <= HeaderLength || (shx.Length - HeaderLength) % RecordHeaderLength != 0)
        {
            return null;
        }

        var records = new List<Range>();
        long total = HeaderLength;
        for (var entry = shx[HeaderLength..]; !entry.IsEmpty; entry = entry[RecordHeaderLength..])
        {
            var start = BytesAt(entry, 0);
            var contentLength = BytesAt(entry, 4);
            var end = start + RecordHeaderLength + contentLength;
            total += end - start;
            if (start < HeaderLength || end > shp.Length || total > shp.Length || BytesAt(shp, (int)start + 4) != contentLength)
            {
                return null;
            }

            records.Add((int)start..(int)end);
        }

        return records;
    }

    /// <summary>A <c>.shp</c> that has just these records, in order. It is the same array if that is so already.</summary>
    public static byte[] Compact(byte[] shp, List<Range> records)
    {
        var starts = records.Select(record => record.Start.Value).Append((int)Math.Min(BytesAt(shp, 24), int.MaxValue));
        if (starts.SequenceEqual(records.Select(record => record.End.Value).Prepend(HeaderLength)))
        {
            return shp;
        }

        var compact = new byte[HeaderLength + records.Sum(record => record.End.Value - record.Start.Value)];
        shp.AsSpan(0, HeaderLength).CopyTo(compact);
        BinaryPrimitives.WriteInt32BigEndian(compact.AsSpan(24), compact.Length / 2);
        var rest = compact.AsSpan(HeaderLength);
        foreach (var (index, range) in records.Index())
        {
            var record = shp.AsSpan(range);
            record.CopyTo(rest);
            BinaryPrimitives.WriteInt32BigEndian(rest, index + 1);
            rest = rest[record.Length..];
        }

        return compact;
    }

    /// <summary>Reads an offset or a length, which the format counts in 16-bit words.</summary>
    private static long BytesAt(ReadOnlySpan<byte> file, int offset) => 2L * BinaryPrimitives.ReadUInt32BigEndian(file[offset..]);
}
