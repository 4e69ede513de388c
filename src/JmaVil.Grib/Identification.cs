namespace JmaVil.Grib;

/// <summary>Section 1: who made the message, and for what time. The defaults are those of JMA's radar analyses.</summary>
public sealed record Identification
{
    /// <summary>The originating centre; 34 is Tokyo.</summary>
    public int Centre { get; init; } = 34;

    /// <summary>The originating sub-centre.</summary>
    public int SubCentre { get; init; }

    /// <summary>The version of the WMO master tables.</summary>
    public int MasterTableVersion { get; init; } = 2;

    /// <summary>The version of the centre's local tables.</summary>
    public int LocalTableVersion { get; init; } = 1;

    /// <summary>What the reference time means (code table 1.2); 0 is an analysis.</summary>
    public int ReferenceTimeMeaning { get; init; }

    /// <summary>The reference time, in UTC.</summary>
    public required DateTime ReferenceTime { get; init; }

    /// <summary>Code table 1.3: 0 is an operational product, 1 a test product.</summary>
    public int ProductionStatus { get; init; }

    /// <summary>Code table 1.4: 0 is an analysis, 1 a forecast, 2 both.</summary>
    public int DataType { get; init; }

    internal static Identification Read(Section section) => new()
    {
        Centre = section.UInt16(octet: 6),
        SubCentre = section.UInt16(octet: 8),
        MasterTableVersion = section.UInt8(octet: 10),
        LocalTableVersion = section.UInt8(octet: 11),
        ReferenceTimeMeaning = section.UInt8(octet: 12),
        ReferenceTime = section.Time(octet: 13),
        ProductionStatus = section.UInt8(octet: 20),
        DataType = section.UInt8(octet: 21),
    };

    internal byte[] Write() => new SectionBuilder(1, length: 21)
        .Unsigned(6, 2, Centre)
        .Unsigned(8, 2, SubCentre)
        .Unsigned(10, 1, MasterTableVersion)
        .Unsigned(11, 1, LocalTableVersion)
        .Unsigned(12, 1, ReferenceTimeMeaning)
        .Time(13, ReferenceTime)
        .Unsigned(20, 1, ProductionStatus)
        .Unsigned(21, 1, DataType)
        .Bytes;
}
