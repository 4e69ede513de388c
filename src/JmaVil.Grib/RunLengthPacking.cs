namespace JmaVil.Grib;

/// <summary>Section 5, template 5.200: how the codes of section 7 stand for runs of levels.</summary>
/// <param name="BitsPerCode">The width of a code, 1 to 8.</param>
/// <param name="HighestLevel">V: a code up to it is a level, and a code above it is a digit of a run's length.</param>
public readonly record struct RunLengthPacking(int BitsPerCode, int HighestLevel)
{
    /// <summary>The base in which the digits count. At 1 or less there are no runs.</summary>
    internal int Radix => (1 << BitsPerCode) - 1 - HighestLevel;

    internal static (RunLengthPacking Packing, LevelTable Table) Read(Section section)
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

        var values = new ushort[last];
        for (var i = 0; i < last; i++)
        {
            values[i] = (ushort)section.UInt16(octet: 18 + (2 * i));
        }

        return (new RunLengthPacking(bits, highest), new LevelTable(section.Signed(octet: 17, 1), values));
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
