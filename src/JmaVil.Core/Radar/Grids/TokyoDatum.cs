namespace JmaVil.Core.Radar.Grids;

/// <summary>Moves positions from the Tokyo datum to JGD2000, by the geocentric shift of EPSG operation 15483.</summary>
internal static class TokyoDatum
{
    private const double BesselRadius = 6_377_397.155, BesselFlattening = 1 / 299.1528128;
    private const double Grs80Radius = 6_378_137, Grs80Flattening = 1 / 298.257222101;
    private const double ShiftX = -146.414, ShiftY = 507.337, ShiftZ = 680.507;

    public static (double Longitude, double Latitude) ToWorld(double longitude, double latitude)
    {
        var (sinLat, cosLat) = Math.SinCos(double.DegreesToRadians(latitude));
        var (sinLon, cosLon) = Math.SinCos(double.DegreesToRadians(longitude));
        var eccentricity2 = BesselFlattening * (2 - BesselFlattening);
        var normal = BesselRadius / Math.Sqrt(1 - (eccentricity2 * sinLat * sinLat));
        var x = (normal * cosLat * cosLon) + ShiftX;
        var y = (normal * cosLat * sinLon) + ShiftY;
        var z = (normal * (1 - eccentricity2) * sinLat) + ShiftZ;

        // Bowring's formula, which is exact to far below a millimetre near the surface.
        const double polarRatio = 1 - Grs80Flattening, reach = Grs80Radius * (1 - (polarRatio * polarRatio));
        var fromAxis = double.Hypot(x, y);
        var (sin, cos) = Math.SinCos(Math.Atan2(z, fromAxis * polarRatio));
        var shifted = Math.Atan2(z + (reach / polarRatio * sin * sin * sin), fromAxis - (reach * cos * cos * cos));
        return (Math.Round(double.RadiansToDegrees(Math.Atan2(y, x)), 7), Math.Round(double.RadiansToDegrees(shifted), 7));
    }
}
