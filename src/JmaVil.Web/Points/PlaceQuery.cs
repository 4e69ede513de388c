using JmaVil.Core.Grids;

namespace JmaVil.Web.Points;

/// <summary>A position, given as coordinates or as a mesh code.</summary>
internal sealed record PlaceQuery(Position Position) : IQuery<PlaceQuery>
{
    public static readonly Parameter Lat = new("lat", 35.681236, "Latitude in degrees north.");
    public static readonly Parameter Lon = new("lon", 139.767125, "Longitude in degrees east.");
    public static readonly Parameter Mesh = new("mesh", "53394611", "A third-level mesh code of JIS X 0410, in place of `lat` and `lon`.");

    public static Parameter[] Parameters => [Lat, Lon, Mesh];

    public static PlaceQuery Read(HttpContext context) => new(Position.Parse(Lat.Read(context), Lon.Read(context), Mesh.Read(context)));
}
