using JmaVil.Core.Radar.Grids;

namespace JmaVil.Web.Http.Queries;

/// <summary>A position, given as coordinates or as a mesh's centre.</summary>
internal sealed record PositionQuery(Position Position) : IQuery<PositionQuery>
{
    public static readonly Parameter Lat = new("lat", 35.681236, "Latitude in degrees north.");
    public static readonly Parameter Lon = new("lon", 139.767125, "Longitude in degrees east.");

    /// <summary>The explorer fills in every example, and one for the mesh would contradict the user's own lat and lon.</summary>
    public static readonly Parameter Mesh =
        new("mesh", "", "A mesh code of JIS X 0410, of 4, 6, or 8 to 11 digits, such as 53394611, in place of `lat` and `lon`.");

    public static Parameter[] Parameters => [Lat, Lon, Mesh];

    public static PositionQuery Read(HttpContext context) => new(Position.Parse(Lat.Read(context), Lon.Read(context), Mesh.Read(context)));
}
