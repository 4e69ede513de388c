namespace JmaVil.Grib;

/// <summary>Section 5, template 5.200: how the codes of section 7 stand for runs of levels.</summary>
/// <param name="BitsPerCode">The width of a code, 1 to 8.</param>
/// <param name="HighestLevel">V: a code up to it is a level, and a code above it is a digit of a run's length.</param>
public readonly record struct RunLengthPacking(int BitsPerCode, int HighestLevel)
{
    /// <summary>The base in which the digits count. At 1 or less there are no runs.</summary>
    internal int Radix => (1 << BitsPerCode) - 1 - HighestLevel;

    /// <summary>Packs levels into 8-bit codes, with no message around them.</summary>
    public static (RunLengthPacking Packing, ReadOnlyMemory<byte> Codes) Encode(ReadOnlySpan<byte> levels)
    {
        var packing = RunLengthEncoder.PackingFor(levels);
        return (packing, RunLengthEncoder.Encode(levels, packing));
    }

    /// <summary>Unpacks codes of this packing, with no message around them.</summary>
    /// <exception cref="GribFormatException">The codes do not fill <paramref name="levels"/> exactly.</exception>
    public void Decode(ReadOnlySpan<byte> codes, Span<byte> levels) => Decode(codes, levels, origin: 0);

    internal void Decode(ReadOnlySpan<byte> codes, Span<byte> levels, int origin)
    {
        if (VectorDecoder.TryDecode(codes, this, levels))
        {
            return;
        }

        for (var runs = new RunReader(codes, this, levels.Length, origin); runs.Read();)
        {
            levels.Slice(runs.FirstCell, runs.Length).Fill(runs.Level);
        }
    }

    internal static RunLengthPacking Read(Section section)
    {
        if (section.UInt16(octet: 10) is var template and not 200)
        {
            throw section.Unsupported(10, $"packing template 5.{template}", "5.200 (run lengths)");
        }

        var (bits, highest, last) = (section.UInt8(octet: 12), section.UInt16(octet: 13), section.UInt16(octet: 15));
        if (bits is < 1 or > 8)
        {
            throw section.Unsupported(12, $"packing with {bits} bits a code", "1 to 8 bits");
        }

        if (highest > last || highest >= 1 << bits)
        {
            throw section.Damaged(13, $"the highest level, {highest}, does not fit {bits}-bit codes and a table of {last} levels");
        }

        if (section.Length < 17 + (2 * last))
        {
            throw section.Damaged(15, $"a table of {last} levels does not fit the section's {section.Length} octets");
        }

        return new RunLengthPacking(bits, highest);
    }

    internal static LevelTable ReadTable(Section section)
    {
        var values = new ushort[section.UInt16(octet: 15)];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = (ushort)section.UInt16(octet: 18 + (2 * i));
        }

        return new LevelTable(section.Signed(octet: 17, 1), values);
    }

    internal byte[] Write(int cellCount, LevelTable table)
    {
        var section = new SectionBuilder(5, length: 17 + (2 * table.LastLevel))
            .Unsigned(6, 4, cellCount)
            .Unsigned(10, 2, 200)
            .Unsigned(12, 1, BitsPerCode)
            .Unsigned(13, 2, HighestLevel)
            .Unsigned(15, 2, table.LastLevel)
            .Signed(17, 1, table.DecimalScale);
        for (var i = 0; i < table.LastLevel; i++)
        {
            section.Unsigned(18 + (2 * i), 2, table.ScaledValues[i]);
        }

        return section.Bytes;
    }
}
