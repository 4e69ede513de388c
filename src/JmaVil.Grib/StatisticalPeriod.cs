namespace JmaVil.Grib;

/// <summary>Octets 35-58 of section 4: the span of time that a field sums up.</summary>
public sealed record StatisticalPeriod
{
    /// <summary>The end of the period, in UTC.</summary>
    public required DateTime End { get; init; }

    /// <summary>The number of time ranges. Only the first is read.</summary>
    public int TimeRanges { get; init; } = 1;

    /// <summary>The number of values that were missing from the statistic.</summary>
    public long MissingValues { get; init; }

    /// <summary>The statistic (code table 4.10); 1 is accumulation.</summary>
    public int Statistic { get; init; } = 1;

    /// <summary>The type of time increment (code table 4.11).</summary>
    public int IncrementType { get; init; } = 2;

    /// <summary>The unit of the length (code table 4.4); 0 is minutes.</summary>
    public int LengthUnit { get; init; }

    /// <summary>The length of the period.</summary>
    public required long Length { get; init; }

    /// <summary>The unit of the increment (code table 4.4).</summary>
    public int IncrementUnit { get; init; }

    /// <summary>The time between the fields that were summed up; 0 is continuous.</summary>
    public long Increment { get; init; }

    internal static StatisticalPeriod Read(Section section) => new()
    {
        End = section.Time(octet: 35),
        TimeRanges = section.UInt8(octet: 42),
        MissingValues = section.UInt32(octet: 43),
        Statistic = section.UInt8(octet: 47),
        IncrementType = section.UInt8(octet: 48),
        LengthUnit = section.UInt8(octet: 49),
        Length = section.UInt32(octet: 50),
        IncrementUnit = section.UInt8(octet: 54),
        Increment = section.UInt32(octet: 55),
    };

    internal void Write(SectionBuilder section) => section
        .Time(35, End)
        .Unsigned(42, 1, TimeRanges).Unsigned(43, 4, MissingValues)
        .Unsigned(47, 1, Statistic).Unsigned(48, 1, IncrementType)
        .Unsigned(49, 1, LengthUnit).Unsigned(50, 4, Length)
        .Unsigned(54, 1, IncrementUnit).Unsigned(55, 4, Increment);
}
