using System.Buffers.Binary;

namespace JmaVil.Grib;

/// <summary>Writes one section by octet numbers. An octet that is not set, or is set to null, has all bits set: missing.</summary>
internal sealed class SectionBuilder
{
    public SectionBuilder(int number, int length)
    {
        Bytes = new byte[length];
        Array.Fill(Bytes, byte.MaxValue);
        BinaryPrimitives.WriteInt32BigEndian(Bytes, length);
        Bytes[4] = (byte)number;
    }

    public byte[] Bytes { get; }

    public static byte[] Around(int number, ReadOnlySpan<byte> body)
    {
        var section = new SectionBuilder(number, Section.HeadLength + body.Length);
        body.CopyTo(section.Bytes.AsSpan(Section.HeadLength));
        return section.Bytes;
    }

    public SectionBuilder Unsigned(int octet, int count, long? value) =>
        value < 0 || value >= 1L << (8 * count) ? throw DoesNotFit(octet, count, value) : Bits(octet, count, (ulong?)value);

    public SectionBuilder Signed(int octet, int count, long? value)
    {
        var sign = 1L << ((8 * count) - 1);
        return value <= -sign || value >= sign
            ? throw DoesNotFit(octet, count, value)
            : Bits(octet, count, (ulong?)(value < 0 ? sign - value : value));
    }

    public SectionBuilder Bits(int octet, int count, ulong? bits)
    {
        for (var i = 0; bits is not null && i < count; i++)
        {
            Bytes[octet - 1 + i] = (byte)(bits >> (8 * (count - 1 - i)));
        }

        return this;
    }

    public SectionBuilder Time(int octet, DateTime time)
    {
        var utc = time.Kind == DateTimeKind.Local ? time.ToUniversalTime() : time;
        return Unsigned(octet, 2, utc.Year).Unsigned(octet + 2, 1, utc.Month).Unsigned(octet + 3, 1, utc.Day)
            .Unsigned(octet + 4, 1, utc.Hour).Unsigned(octet + 5, 1, utc.Minute).Unsigned(octet + 6, 1, utc.Second);
    }

    private ArgumentException DoesNotFit(int octet, int count, long? value) =>
        new($"{value} does not fit octets {octet}-{octet + count - 1} of section {Bytes[4]}.");
}
