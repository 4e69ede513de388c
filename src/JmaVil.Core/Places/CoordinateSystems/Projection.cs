namespace JmaVil.Core.Places.CoordinateSystems;

/// <summary>A map projection, which is only ever inverted.</summary>
internal abstract record Projection
{
    /// <summary>Converts metres to degrees on the same datum. Null if they are beyond the range in which that is accurate.</summary>
    public abstract (double Longitude, double Latitude)? ToDegrees(double easting, double northing, bool isTokyoDatum);
}

/// <summary>The spherical Mercator projection of web maps, EPSG:3857.</summary>
internal sealed record WebMercator : Projection
{
    public override (double Longitude, double Latitude)? ToDegrees(double easting, double northing, bool isTokyoDatum)
    {
        var x = easting / Ellipsoid.Grs80.Radius;
        var y = northing / Ellipsoid.Grs80.Radius;
        if (Math.Abs(x) > Math.PI || Math.Abs(y) > Math.PI)
        {
            return null;
        }

        return (double.RadiansToDegrees(x), double.RadiansToDegrees(Math.Atan(Math.Sinh(y))));
    }
}
