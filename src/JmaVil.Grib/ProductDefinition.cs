namespace JmaVil.Grib;

/// <summary>
/// Section 4: what a field measures. Templates 4.0 and 4.8 are read, and JMA's 4.50008, 4.50009 and 4.50011, which extend 4.8.
/// Of JMA's 4.50000, only the octets that it shares with 4.0 are read.
/// The defaults are those of JMA's radar analyses. Null is a value that the header marks as missing.
/// </summary>
public sealed record ProductDefinition
{
    /// <summary>The template's number.</summary>
    public int Template { get; init; } = 50008;

    /// <summary>The parameter category (code table 4.1).</summary>
    public required int Category { get; init; }

    /// <summary>The parameter's number in its category (code table 4.2).</summary>
    public required int Number { get; init; }

    /// <summary>The type of generating process (code table 4.3): 0 is an analysis, 2 a forecast.</summary>
    public int ProcessType { get; init; }

    /// <summary>The centre's background process; 201 is JMA's radar.</summary>
    public int? BackgroundProcess { get; init; } = 201;

    /// <summary>The centre's forecast process.</summary>
    public int? ForecastProcess { get; init; }

    /// <summary>The hours from the reference time to the cut-off for observations.</summary>
    public int? CutOffHours { get; init; } = 0;

    /// <summary>The minutes from the reference time to the cut-off for observations.</summary>
    public int? CutOffMinutes { get; init; } = 5;

    /// <summary>The unit of the forecast time (code table 4.4); 0 is minutes.</summary>
    public int TimeUnit { get; init; }

    /// <summary>The start of the field's period, counted from the reference time: negative in an analysis.</summary>
    public int ForecastTime { get; init; }

    /// <summary>The type of the first fixed surface (code table 4.5); 1 is the ground.</summary>
    public int? FirstSurface { get; init; } = 1;

    /// <summary>The scale factor of the first fixed surface.</summary>
    public int? FirstSurfaceScale { get; init; }

    /// <summary>The scaled value of the first fixed surface.</summary>
    public int? FirstSurfaceValue { get; init; }

    /// <summary>The type of the second fixed surface.</summary>
    public int? SecondSurface { get; init; }

    /// <summary>The scale factor of the second fixed surface.</summary>
    public int? SecondSurfaceScale { get; init; }

    /// <summary>The scaled value of the second fixed surface.</summary>
    public int? SecondSurfaceValue { get; init; }

    /// <summary>The period that the field covers; null in templates 4.0 and 4.50000.</summary>
    public StatisticalPeriod? Period { get; init; }

    /// <summary>Octets 59-66 of JMA's templates. In 4.50008, two bits for each radar, from the lowest.</summary>
    public ulong? RadarFlags1 { get; init; }

    /// <summary>Octets 67-74 of JMA's templates.</summary>
    public ulong? RadarFlags2 { get; init; }

    /// <summary>Octets 75-82 of JMA's templates.</summary>
    public ulong? RainGaugeFlags { get; init; }

    internal static ProductDefinition Read(Section section)
    {
        var template = section.UInt16(octet: 8);
        if (template is not (0 or 8 or 50000 or 50008 or 50009 or 50011))
        {
            throw section.Unsupported(8, $"product template 4.{template}", "4.0, 4.8, 4.50000, 4.50008, 4.50009 and 4.50011");
        }

        var hasFlags = template >= 50008;
        return new ProductDefinition
        {
            Template = template,
            Category = section.UInt8(octet: 10),
            Number = section.UInt8(octet: 11),
            ProcessType = section.UInt8(octet: 12),
            BackgroundProcess = section.OptionalUInt8(octet: 13),
            ForecastProcess = section.OptionalUInt8(octet: 14),
            CutOffHours = section.OptionalUInt16(octet: 15),
            CutOffMinutes = section.OptionalUInt8(octet: 17),
            TimeUnit = section.UInt8(octet: 18),
            ForecastTime = section.Signed(octet: 19, 4),
            FirstSurface = section.OptionalUInt8(octet: 23),
            FirstSurfaceScale = section.OptionalSigned(octet: 24, 1),
            FirstSurfaceValue = section.OptionalSigned(octet: 25, 4),
            SecondSurface = section.OptionalUInt8(octet: 29),
            SecondSurfaceScale = section.OptionalSigned(octet: 30, 1),
            SecondSurfaceValue = section.OptionalSigned(octet: 31, 4),
            Period = template is 0 or 50000 ? null : StatisticalPeriod.Read(section),
            RadarFlags1 = hasFlags ? section.OptionalUInt64(octet: 59) : null,
            RadarFlags2 = hasFlags ? section.OptionalUInt64(octet: 67) : null,
            RainGaugeFlags = hasFlags ? section.OptionalUInt64(octet: 75) : null,
        };
    }

    internal byte[] Write()
    {
        var length = (Template, Period) switch
        {
            (0, null) => 34,
            (8, not null) => 58,
            (50008 or 50009 or 50011, not null) => 82,
            _ => throw new ArgumentException(
                $"Template 4.{Template} cannot be written. Use 4.0 with no period, or 4.8, 4.50008, 4.50009 or 4.50011 with one."),
        };
        var section = new SectionBuilder(4, length)
            .Unsigned(6, 2, 0) // No vertical coordinates follow.
            .Unsigned(8, 2, Template)
            .Unsigned(10, 1, Category).Unsigned(11, 1, Number)
            .Unsigned(12, 1, ProcessType).Unsigned(13, 1, BackgroundProcess).Unsigned(14, 1, ForecastProcess)
            .Unsigned(15, 2, CutOffHours).Unsigned(17, 1, CutOffMinutes)
            .Unsigned(18, 1, TimeUnit).Signed(19, 4, ForecastTime)
            .Unsigned(23, 1, FirstSurface).Signed(24, 1, FirstSurfaceScale).Signed(25, 4, FirstSurfaceValue)
            .Unsigned(29, 1, SecondSurface).Signed(30, 1, SecondSurfaceScale).Signed(31, 4, SecondSurfaceValue);
        Period?.Write(section);
        if (Template >= 50008)
        {
            section.Bits(59, 8, RadarFlags1).Bits(67, 8, RadarFlags2).Bits(75, 8, RainGaugeFlags);
        }

        return section.Bytes;
    }
}
