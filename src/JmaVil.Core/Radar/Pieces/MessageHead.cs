using System.Buffers.Binary;
using JmaVil.Core.Radar.Products;
using JmaVil.Grib;

namespace JmaVil.Core.Radar.Pieces;

/// <summary>
/// Reads the first bytes of a stored message, for what a <see cref="RowIndex"/> lacks: the whole level table, and the radar flags.
/// </summary>
internal static class MessageHead
{
    /// <summary>In JMA's messages, section 5 ends within 800 bytes.</summary>
    public const int Length = 2048;

    private const int IndicatorLength = 16;

    /// <summary>In template 5.200 the values start at octet 18.</summary>
    private const int ValuesOffset = 17;

    /// <summary>The bytes of the values in section 5; empty if the head does not hold all of it.</summary>
    public static ReadOnlySpan<byte> LevelValuesIn(ReadOnlySpan<byte> head)
    {
        var section = FindSection(head, 5);
        if (section.Length < ValuesOffset)
        {
            return [];
        }

        var levels = BinaryPrimitives.ReadUInt16BigEndian(section[14..]);
        return section.Slice(ValuesOffset, Math.Min(levels * sizeof(ushort), section.Length - ValuesOffset));
    }

    /// <summary>
    /// Octets 59-66 of section 4. Null unless the head holds that whole section, in template 4.50008, and its period ends at the
    /// frame's time. Those checks stand in for the revision, which can be verified only by reading the whole message.
    /// </summary>
    public static RadarFlags? RadarFlagsIn(ReadOnlySpan<byte> head, DateTime time)
    {
        var section = FindSection(head, 4);
        if (!head.StartsWith("GRIB"u8) || section.Length < 66 || BinaryPrimitives.ReadUInt16BigEndian(section[7..]) != RadarFlags.Template)
        {
            return null;
        }

        ReadOnlySpan<byte> periodEnd =
        [
            (byte)(time.Year >> 8), (byte)time.Year, (byte)time.Month, (byte)time.Day,
            (byte)time.Hour, (byte)time.Minute, (byte)time.Second,
        ];
        return section[34..].StartsWith(periodEnd) ? new RadarFlags(BinaryPrimitives.ReadUInt64BigEndian(section[58..])) : null;
    }

    public static LevelTable TableOf(int decimalScale, ReadOnlySpan<byte> levelValues)
    {
        Span<ushort> values = stackalloc ushort[levelValues.Length / sizeof(ushort)];
        for (var level = 0; level < values.Length; level++)
        {
            values[level] = BinaryPrimitives.ReadUInt16BigEndian(levelValues[(sizeof(ushort) * level)..]);
        }

        return new LevelTable(decimalScale, values);
    }

    /// <summary>The first section with a number; empty if the head does not hold all of it.</summary>
    private static ReadOnlySpan<byte> FindSection(ReadOnlySpan<byte> head, int number)
    {
        for (var at = IndicatorLength; at + sizeof(int) < head.Length;)
        {
            var length = BinaryPrimitives.ReadInt32BigEndian(head[at..]);
            if (length <= sizeof(int) || length > head.Length - at)
            {
                break;
            }

            if (head[at + sizeof(int)] == number)
            {
                return head.Slice(at, length);
            }

            at += length;
        }

        return [];
    }
}
