using JmaVil.Core.Places;
using JmaVil.Core.Grids;
using JmaVil.Web.Extracts;

namespace JmaVil.Web.Ogc.Edr;

internal sealed record PointQuery(Position Position) : IQuery<PointQuery>
{
    public static Parameter[] Parameters { get; } =
        [new("coords", "POINT(139.767125 35.681236)", "A WKT point, longitude first.") { IsRequired = true }];

    public static PointQuery Read(HttpContext context) => new(Wkt.ParsePoint(Parameters[0].Require(context)));
}

internal sealed record RadiusQuery(PlaceList Circle) : IQuery<RadiusQuery>
{
    public static readonly Dictionary<string, double> KilometresIn =
        new(StringComparer.OrdinalIgnoreCase) { ["km"] = 1, ["m"] = 0.001, ["mi"] = 1.609344 };

    private static readonly Parameter Within = new("within", 3.0, "The radius.") { IsRequired = true };
    private static readonly Parameter Units = new("within-units", "km", "The radius's unit: `km`, `m` or `mi`.") { IsRequired = true };

    public static Parameter[] Parameters => [.. PointQuery.Parameters, Within, Units];

    public static RadiusQuery Read(HttpContext context)
    {
        var (centre, radius, unit) =
            (PointQuery.Read(context).Position, Numbers.ParseValue(Within.Name, Within.Require(context)), Units.Require(context));
        return KilometresIn.TryGetValue(unit, out var kilometres)
            ? new RadiusQuery(
                new PlaceList([new Place("0", centre)], new(RadiusKm: PlaceLimits.RequireRadius(Within.Name, radius * kilometres))))
            : throw ProblemException.InvalidParameter($"{Units.Name} {UserText.Quote(unit)} is unknown. Use km, m or mi.");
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
    public static CubeQuery Read(HttpContext context) =>
        BoxQuery.Bbox.Require(context) is var text && text.Split(',') is [var west, var south, _, var east, var north, _]
            ? new CubeQuery(Box.Parse($"{west},{south},{east},{north}"))
            : new CubeQuery(Box.Parse(text));
}
