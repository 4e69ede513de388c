using System.Buffers.Binary;
using JmaVil.Grib;

namespace JmaVil.Core.Radar.Pieces;

/// <summary>Finds the level table in the first bytes of a stored message. A <see cref="RowIndex"/> has only the levels in use.</summary>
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
        for (var at = IndicatorLength; at + ValuesOffset <= head.Length;)
        {
            var length = BinaryPrimitives.ReadInt32BigEndian(head[at..]);
            if (length <= sizeof(int) || length > head.Length - at)
            {
                break;
            }

            if (head[at + sizeof(int)] == 5 && length >= ValuesOffset)
            {
                var levels = BinaryPrimitives.ReadUInt16BigEndian(head[(at + 14)..]);
                return head.Slice(at + ValuesOffset, Math.Min(levels * sizeof(ushort), length - ValuesOffset));
            }

            at += length;
        }

        return [];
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
}
