using JmaVil.Grib;

namespace JmaVil.Tests.Grib;

/// <summary>Small messages, and where their sections start.</summary>
internal static class Messages
{
    public const int Section3 = 37;
    public const int Section4 = Section3 + 72;
    public const int Section5 = Section4 + 82;
    public const int Section6 = Section5 + 17 + (2 * 255);
    public const int Section7 = Section6 + 6;

    public static readonly DateTime Time = new(2005, 4, 7, 23, 20, 0, DateTimeKind.Utc);

    public static readonly LevelTable Table = new(2, [.. Enumerable.Range(0, 255).Select(level => (ushort)(level * 35))]);

    public static readonly ProductDefinition Vil = new()
    {
        Category = 15,
        Number = 3,
        ForecastTime = -10,
        Period = new StatisticalPeriod { End = Time, Length = 10 },
        RadarFlags1 = 0x0000_09e4_934e_39e4,
    };

    public static GridDefinition Row(int cells) => GridDefinition.Create(new GridGeometry(48, 118, 1.0 / 120, 1e-5), rows: 1, cells);

    public static byte[] Of(params byte[][] fields) => new GribMessage(
        0, new Identification { ReferenceTime = Time },
        fields.Select(levels => GribField.Pack(Row(levels.Length), Vil, Table, levels))).Write();

    /// <summary>A message with codes that the test wrote itself.</summary>
    public static byte[] WithCodes(int cells, int bits, int highest, params byte[] codes)
    {
        var head = Of(new byte[cells])[..Section7].With(Section5 + 11, (byte)bits, 0, (byte)highest);
        return Sealed([.. head, .. BigEndian(5 + codes.Length), 7, .. codes, .. "7777"u8]);
    }

    /// <summary>Puts the true length into section 0.</summary>
    public static byte[] Sealed(byte[] message) => message.With(12, BigEndian(message.Length));

    public static byte[] BigEndian(int number) => [(byte)(number >> 24), (byte)(number >> 16), (byte)(number >> 8), (byte)number];

    public static byte[] Decode(byte[] message) => GribMessage.Parse(message).Fields.Single().Decode();
}
