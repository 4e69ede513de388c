namespace JmaVil.Core.Places.CoordinateSystems;

/// <summary>Moves positions from the Tokyo datum to JGD2000, by the geocentric shift of EPSG operation 15483.</summary>
internal static class TokyoDatum
{
    private const double ShiftX = -146.414;
    private const double ShiftY = 507.337;
    private const double ShiftZ = 680.507;

    public static (double Longitude, double Latitude) ToWorld(double longitude, double latitude)
    {
        var (sinLat, cosLat) = Math.SinCos(double.DegreesToRadians(latitude));
        var (sinLon, cosLon) = Math.SinCos(double.DegreesToRadians(longitude));
        var eccentricity2 = Ellipsoid.Bessel.Flattening * (2 - Ellipsoid.Bessel.Flattening);
        var normal = Ellipsoid.Bessel.Radius / Math.Sqrt(1 - (eccentricity2 * sinLat * sinLat));
        var x = (normal * cosLat * cosLon) + ShiftX;
        var y = (normal * cosLat * sinLon) + ShiftY;
        var z = (normal * (1 - eccentricity2) * sinLat) + ShiftZ;

        // Bowring's formula, which is exact to far below a millimetre near the surface.
        var polarRatio = 1 - Ellipsoid.Grs80.Flattening;
        var reach = Ellipsoid.Grs80.Radius * (1 - (polarRatio * polarRatio));
        var fromAxis = double.Hypot(x, y);
        var (sin, cos) = Math.SinCos(Math.Atan2(z, fromAxis * polarRatio));
        var shifted = Math.Atan2(z + (reach / polarRatio * sin * sin * sin), fromAxis - (reach * cos * cos * cos));
        return (Math.Round(double.RadiansToDegrees(Math.Atan2(y, x)), 7), Math.Round(double.RadiansToDegrees(shifted), 7));
    }
}
