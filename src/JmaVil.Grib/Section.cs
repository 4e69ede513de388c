namespace JmaVil.Grib;

/// <summary>One section of a message, read by octet numbers as the specification counts them: from 1.</summary>
internal readonly struct Section(int number, int offset, ReadOnlyMemory<byte> bytes)
{
    /// <summary>The octets of length and number that open sections 1 to 7.</summary>
    public const int HeadLength = 5;

    public int Length => bytes.Length;

    public ReadOnlyMemory<byte> Body => bytes[HeadLength..];

    /// <summary>Whether both have the same octets from one on.</summary>
    public bool Repeats(Section other, int fromOctet) =>
        Length == other.Length && Length >= fromOctet && From(fromOctet).SequenceEqual(other.From(fromOctet));

    public int OffsetOf(int octet) => offset + octet - 1;

    public ulong Bits(int octet, int count)
    {
        if (octet + count - 1 > Length)
        {
            throw Damaged(1, $"the section has {Length} octets, too few to hold octet {octet + count - 1}");
        }

        var bits = 0UL;
        foreach (var next in bytes.Span.Slice(octet - 1, count))
        {
            bits = (bits << 8) | next;
        }

        return bits;
    }

    public int UInt8(int octet) => (int)Bits(octet, 1);

    public int UInt16(int octet) => (int)Bits(octet, 2);

    public long UInt32(int octet) => (long)Bits(octet, 4);

    /// <summary>Reads sign and magnitude: the top bit is the sign, and the rest is not complemented.</summary>
    public int Signed(int octet, int count)
    {
        var bits = Bits(octet, count);
        var sign = 1UL << ((8 * count) - 1);
        return bits < sign ? (int)bits : -(int)(bits - sign);
    }

    public int? OptionalUInt8(int octet) => IsMissing(octet, 1) ? null : UInt8(octet);

    public int? OptionalUInt16(int octet) => IsMissing(octet, 2) ? null : UInt16(octet);

    public long? OptionalUInt32(int octet) => IsMissing(octet, 4) ? null : UInt32(octet);

    public ulong? OptionalUInt64(int octet) => IsMissing(octet, 8) ? null : Bits(octet, 8);

    public int? OptionalSigned(int octet, int count) => IsMissing(octet, count) ? null : Signed(octet, count);

    /// <summary>Reads the seven octets of a UTC time, from year to second.</summary>
    public DateTime Time(int octet)
    {
        var (year, month, day) = (UInt16(octet), UInt8(octet + 2), UInt8(octet + 3));
        var (hour, minute, second) = (UInt8(octet + 4), UInt8(octet + 5), UInt8(octet + 6));
        var exists = year is >= 1 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            && hour < 24 && minute < 60 && second < 60;
        return exists
            ? new DateTime(year, month, day, hour, minute, second, DateTimeKind.Utc)
            : throw Damaged(octet, $"{year:0000}-{month:00}-{day:00} {hour:00}:{minute:00}:{second:00} is not a time");
    }

    public GribFormatException Damaged(int octet, string cause) => GribFormatException.Damaged(number, OffsetOf(octet), cause);

    public GribFormatException Unsupported(int octet, string found, string supported) =>
        GribFormatException.Unsupported(number, OffsetOf(octet), found, supported);

    private ReadOnlySpan<byte> From(int octet) => bytes.Span[(octet - 1)..];

    private bool IsMissing(int octet, int count) => Bits(octet, count) == ulong.MaxValue >> (64 - (8 * count));
}
