namespace JmaVil.Grib;

/// <summary>
/// Section 3, template 3.0: a latitude-longitude grid, scanned west to east and north to south.
/// Its angles are the header's rounded figures, in millionths of a degree; <see cref="GetGeometry"/> gives the true ones.
/// </summary>
public sealed record GridDefinition
{
    /// <summary>The most cells that a field may have. It bounds what a hostile header can make a reader allocate.</summary>
    public const int MaxCells = 20_000_000;

    /// <summary>The source of the grid definition (code table 3.0).</summary>
    public int Source { get; init; }

    /// <summary>The shape of the earth (code table 3.2); 4 is GRS80.</summary>
    public int EarthShape { get; init; } = 4;

    /// <summary>The scale factor of the radius of a spherical earth.</summary>
    public int? RadiusScale { get; init; }

    /// <summary>The scaled radius of a spherical earth.</summary>
    public long? Radius { get; init; }

    /// <summary>The scale factor of the major axis.</summary>
    public int? MajorAxisScale { get; init; } = 1;

    /// <summary>The scaled major axis, in metres.</summary>
    public long? MajorAxis { get; init; } = 63781370;

    /// <summary>The scale factor of the minor axis.</summary>
    public int? MinorAxisScale { get; init; } = 1;

    /// <summary>The scaled minor axis, in metres.</summary>
    public long? MinorAxis { get; init; } = 63567523;

    /// <summary>The number of cells from west to east.</summary>
    public required int Columns { get; init; }

    /// <summary>The number of cells from north to south.</summary>
    public required int Rows { get; init; }

    /// <summary>The latitude of the first cell's centre.</summary>
    public required int FirstLatitude { get; init; }

    /// <summary>The longitude of the first cell's centre.</summary>
    public required int FirstLongitude { get; init; }

    /// <summary>The resolution and component flags (flag table 3.3).</summary>
    public int ResolutionFlags { get; init; } = 0x30;

    /// <summary>The latitude of the last cell's centre. Some JMA files give a drifted figure here.</summary>
    public required int LastLatitude { get; init; }

    /// <summary>The longitude of the last cell's centre.</summary>
    public required int LastLongitude { get; init; }

    /// <summary>The width of a cell.</summary>
    public required long LongitudeStep { get; init; }

    /// <summary>The height of a cell.</summary>
    public required long LatitudeStep { get; init; }

    /// <summary>The number of cells in the grid.</summary>
    public int CellCount => Rows * Columns;

    /// <summary>Describes a grid by its true geometry, rounded as a header rounds it.</summary>
    public static GridDefinition Create(GridGeometry geometry, int rows, int columns) => new()
    {
        Rows = rows,
        Columns = columns,
        FirstLatitude = Microdegrees(geometry.North - (geometry.LatitudeStep / 2)),
        FirstLongitude = Microdegrees(geometry.West + (geometry.LongitudeStep / 2)),
        LastLatitude = Microdegrees(geometry.North - (geometry.LatitudeStep * (rows - 0.5))),
        LastLongitude = Microdegrees(geometry.West + (geometry.LongitudeStep * (columns - 0.5))),
        LatitudeStep = Microdegrees(geometry.LatitudeStep),
        LongitudeStep = Microdegrees(geometry.LongitudeStep),
    };

    /// <summary>Gives the grid's true corner and steps, undoing the header's rounding.</summary>
    public GridGeometry GetGeometry()
    {
        var (north, latitudeStep) = Snap(FirstLatitude, LatitudeStep, stepsToEdge: 0.5);
        var (west, longitudeStep) = Snap(FirstLongitude, LongitudeStep, stepsToEdge: -0.5);
        return new GridGeometry(north, west, latitudeStep, longitudeStep);
    }

    internal static GridDefinition Read(Section section)
    {
        RequireSupportedLayout(section);
        var (cells, columns, rows) = (section.UInt32(octet: 7), section.UInt32(octet: 31), section.UInt32(octet: 35));
        if ((double)columns * rows > MaxCells)
        {
            throw GribFormatException.TooLarge(
                3, section.OffsetOf(31), $"a grid of {columns:N0} × {rows:N0} cells is past the limit of 20 million cells in a field");
        }

        if (cells == 0 || cells != columns * rows)
        {
            throw section.Damaged(7, $"{cells:N0} cells do not make a grid of {columns:N0} × {rows:N0}");
        }

        return new GridDefinition
        {
            Source = section.UInt8(octet: 6),
            EarthShape = section.UInt8(octet: 15),
            RadiusScale = section.OptionalUInt8(octet: 16),
            Radius = section.OptionalUInt32(octet: 17),
            MajorAxisScale = section.OptionalUInt8(octet: 21),
            MajorAxis = section.OptionalUInt32(octet: 22),
            MinorAxisScale = section.OptionalUInt8(octet: 26),
            MinorAxis = section.OptionalUInt32(octet: 27),
            Columns = (int)columns,
            Rows = (int)rows,
            FirstLatitude = section.Signed(octet: 47, 4),
            FirstLongitude = section.Signed(octet: 51, 4),
            ResolutionFlags = section.UInt8(octet: 55),
            LastLatitude = section.Signed(octet: 56, 4),
            LastLongitude = section.Signed(octet: 60, 4),
            LongitudeStep = section.UInt32(octet: 64),
            LatitudeStep = section.UInt32(octet: 68),
        };
    }

    internal byte[] Write() => new SectionBuilder(3, length: 72)
        .Unsigned(6, 1, Source)
        .Unsigned(7, 4, CellCount)
        .Unsigned(11, 4, 0) // No list of row lengths, and template 3.0.
        .Unsigned(15, 1, EarthShape)
        .Unsigned(16, 1, RadiusScale).Unsigned(17, 4, Radius)
        .Unsigned(21, 1, MajorAxisScale).Unsigned(22, 4, MajorAxis)
        .Unsigned(26, 1, MinorAxisScale).Unsigned(27, 4, MinorAxis)
        .Unsigned(31, 4, Columns).Unsigned(35, 4, Rows)
        .Unsigned(39, 4, 0) // No basic angle: angles are in millionths of a degree.
        .Signed(47, 4, FirstLatitude).Signed(51, 4, FirstLongitude)
        .Unsigned(55, 1, ResolutionFlags)
        .Signed(56, 4, LastLatitude).Signed(60, 4, LastLongitude)
        .Unsigned(64, 4, LongitudeStep).Unsigned(68, 4, LatitudeStep)
        .Unsigned(72, 1, 0) // Scan mode.
        .Bytes;

    private static void RequireSupportedLayout(Section section)
    {
        if (section.UInt16(octet: 13) is var template and not 0)
        {
            throw section.Unsupported(13, $"grid template 3.{template}", "3.0 (latitude-longitude)");
        }

        if (section.UInt8(octet: 11) != 0)
        {
            throw section.Unsupported(11, "a grid with rows of different lengths", "a regular grid");
        }

        if (section.OptionalUInt32(octet: 39) is { } basicAngle and not 0)
        {
            throw section.Unsupported(39, $"a basic angle of {basicAngle}", "angles in millionths of a degree");
        }

        if (section.UInt8(octet: 72) is var scanMode and not 0)
        {
            throw section.Unsupported(72, $"scan mode {scanMode}", "0 (west to east, north to south)");
        }
    }

    // The header rounds 1/120° to 8333 µdeg, which drifts 124 m over the national grid.
    // JMA's centres and steps are whole eighths of an arc second.
    private static (double Edge, double Step) Snap(long firstCentre, long step, double stepsToEdge)
    {
        const double eighthsPerDegree = 8 * 3600;
        var stepEighths = Math.Round(step * eighthsPerDegree / 1e6);
        if (Math.Abs((stepEighths * 1e6 / eighthsPerDegree) - step) > 1)
        {
            return ((firstCentre + (stepsToEdge * step)) / 1e6, step / 1e6);
        }

        var centreEighths = Math.Round(firstCentre * eighthsPerDegree / 1e6);
        return ((centreEighths + (stepsToEdge * stepEighths)) / eighthsPerDegree, stepEighths / eighthsPerDegree);
    }

    private static int Microdegrees(double degrees) => checked((int)Math.Round(degrees * 1e6));
}
