using JmaVil.Core.Places;
using JmaVil.Core.Places.Files;
using JmaVil.Core.Radar.Grids;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Ogc.Edr;

internal sealed record PointQuery(List<Position> Points, bool IsMulti) : IQuery<PointQuery>
{
    public static readonly Parameter Coords =
        new("coords", "POINT(139.767125 35.681236)", "A WKT point, longitude first.") { IsRequired = true };

    public static Parameter[] Parameters =>
        [Coords with { Description = "A WKT point, longitude first. A multipoint gives a CoverageCollection." }];

    public static PointQuery Read(HttpContext context)
    {
        var (points, isMulti) = Wkt.ParsePoints(Coords.Require(context));
        return new PointQuery(points, isMulti);
    }
}

internal sealed record PathQuery(Vertex[] Vertices, DateTime[]? Times) : IQuery<PathQuery>
{
    /// <summary>The Unix time of the last second of the year 9999.</summary>
    private const double LastSecond = 253_402_300_799;

    public static Parameter[] Parameters { get; } =
    [
        new("coords", "LINESTRING(139.7 35.6,139.8 35.7)", "A WKT line, longitude first. `LINESTRINGM` adds each vertex's Unix time.")
        { IsRequired = true },
    ];

    public static PathQuery Read(HttpContext context)
    {
        var (path, seconds) = Wkt.ParseLine(Parameters[0].Require(context));
        if (seconds is null)
        {
            return new PathQuery(path, Times: null);
        }

        if (EdrQuery.Datetime.IsInQuery(context))
        {
            throw ProblemException.InvalidParameter("coords has times of its own. Leave datetime out.");
        }

        if (!Array.TrueForAll(seconds, each => each is >= 0 and <= LastSecond) || !seconds.Order().SequenceEqual(seconds))
        {
            throw ProblemException.InvalidParameter("The M values of coords must be seconds since 1970, and must not go back.");
        }

        return new PathQuery(path, Array.ConvertAll(seconds, each => DateTime.UnixEpoch.AddSeconds(Math.Round(each))));
    }
}

internal sealed record RadiusQuery(PlaceList Circle) : IQuery<RadiusQuery>
{
    public static readonly Dictionary<string, double> KilometresIn =
        new(StringComparer.OrdinalIgnoreCase) { ["km"] = 1, ["m"] = 0.001, ["mi"] = 1.609344 };

    private static readonly Parameter Within = new("within", 3.0, "The radius.") { IsRequired = true };
    private static readonly Parameter Units =
        new("within-units", "km", "The radius's unit.") { IsRequired = true, Choices = new("DistanceUnit", ["km", "m", "mi"]) };

    public static Parameter[] Parameters => [PointQuery.Coords, Within, Units];

    public static RadiusQuery Read(HttpContext context)
    {
        var centre = Wkt.ParsePoint(PointQuery.Coords.Require(context));
        var radius = Numbers.ParseValue(Within.Name, Within.Require(context));
        var unit = Units.Require(context);
        if (!KilometresIn.TryGetValue(unit, out var kilometres))
        {
            throw ProblemException.InvalidParameter($"{Units.Name} {UserText.Quote(unit)} is unknown. Use km, m or mi.");
        }

        var options = new PlaceOptions(RadiusKm: PlaceLimits.RequireRadius(Within.Name, radius * kilometres));
        return new RadiusQuery(new PlaceList([new Place("0", centre)], options));
    }
}

internal sealed record PolygonQuery(PlaceList Polygons) : IQuery<PolygonQuery>
{
    public static Parameter[] Parameters { get; } =
    [
        new("coords", "POLYGON((139.7 35.6,139.8 35.6,139.8 35.7,139.7 35.6))", "A WKT polygon or multipolygon, longitude first.")
        { IsRequired = true },
    ];

    public static PolygonQuery Read(HttpContext context) =>
        new(new PlaceList([Place.Of("0", Wkt.ParsePolygons(Parameters[0].Require(context)))], new PlaceOptions()));
}

internal sealed record CubeQuery(Box Box) : IQuery<CubeQuery>
{
    public static Parameter[] Parameters => BoxQuery.Parameters;

    /// <summary>An EDR box may have a height after each corner.</summary>
    public static CubeQuery Read(HttpContext context)
    {
        var text = BoxQuery.Bbox.Require(context);
        if (text.Split(',') is [var west, var south, _, var east, var north, _])
        {
            text = $"{west},{south},{east},{north}";
        }

        return new CubeQuery(Box.Parse(text));
    }
}
