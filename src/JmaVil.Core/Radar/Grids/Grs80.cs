using System.Collections.Concurrent;

namespace JmaVil.Core.Radar.Grids;

/// <summary>True areas and distances on the GRS80 ellipsoid, in kilometres.</summary>
internal static class Grs80
{
    private const double MajorAxis = 6378.137;
    private const double Flattening = 1 / 298.257222101;
    private const double MinorAxis = MajorAxis * (1 - Flattening);
    private const double SquaredEccentricity = Flattening * (2 - Flattening);
    private const double MeanRadius = 6371;

    private static readonly double Eccentricity = Math.Sqrt(SquaredEccentricity);
    private static readonly ConcurrentDictionary<Grid, (double, double)[]> ParallelsByGrid = new();
    private static readonly ConcurrentDictionary<Grid, double[]> CellAreasByGrid = new();

    /// <summary>The area of one cell in each row.</summary>
    public static double[] CellAreasOf(Grid grid) => CellAreasByGrid.GetOrAdd(grid, static grid =>
    [
        .. Enumerable.Range(0, grid.Rows).Select(row =>
            (AreaFromEquator(grid.LatitudeAt(row)) - AreaFromEquator(grid.LatitudeAt(row + 1)))
            * double.DegreesToRadians(1.0 / grid.ColumnsPerDegree)),
    ]);

    /// <summary>A parallel's distance from the earth's axis, and from the plane of the equator.</summary>
    public static (double Radius, double Height) ParallelAt(double latitude)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(latitude));
        var normal = MajorAxis / Math.Sqrt(1 - (SquaredEccentricity * sin * sin));
        return (normal * cos, normal * (1 - SquaredEccentricity) * sin);
    }

    /// <summary>The parallel through the centres of each row.</summary>
    public static (double Radius, double Height)[] ParallelsOf(Grid grid) => ParallelsByGrid.GetOrAdd(
        grid, static grid => [.. Enumerable.Range(0, grid.Rows).Select(row => ParallelAt(grid.LatitudeAt(row + 0.5)))]);

    /// <summary>The straight line through the earth under a geodesic. It is good to a centimetre at 100 km, and 15 m at 1,000.</summary>
    public static double ChordOf(double distance) => 2 * MeanRadius * Math.Sin(distance / 2 / MeanRadius);

    /// <summary>The inverse of <see cref="ChordOf"/>, and as accurate.</summary>
    public static double DistanceOverChord(double chord) => 2 * MeanRadius * Math.Asin(Math.Min(chord / 2 / MeanRadius, 1));

    /// <summary>The length of a short step, in degrees east and north, whose middle is at a latitude.</summary>
    public static double StepLength(double latitude, double east, double north)
    {
        var cos = Math.Cos(double.DegreesToRadians(latitude));
        var squeeze = 1 - (SquaredEccentricity * (1 - (cos * cos)));
        var (x, y) = (east * cos, north * (1 - SquaredEccentricity) / squeeze);
        return double.DegreesToRadians(MajorAxis) * Math.Sqrt(((x * x) + (y * y)) / squeeze);
    }

    /// <summary>The length of the geodesic, by Vincenty's inverse method (Survey Review 23, 1975). It is rough near antipodes.</summary>
    public static double Distance(double latitude1, double latitude2, double longitudeDifference)
    {
        var (sinU1, cosU1) = ReducedLatitude(latitude1);
        var (sinU2, cosU2) = ReducedLatitude(latitude2);
        var difference = double.DegreesToRadians(longitudeDifference);
        double lambda = difference, previous, sigma, sinSigma, cosSigma, cos2Alpha, cos2SigmaM;
        var rounds = 0;
        do
        {
            var (sinLambda, cosLambda) = Math.SinCos(lambda);
            sinSigma = double.Hypot(cosU2 * sinLambda, (cosU1 * sinU2) - (sinU1 * cosU2 * cosLambda));
            cosSigma = (sinU1 * sinU2) + (cosU1 * cosU2 * cosLambda);
            sigma = Math.Atan2(sinSigma, cosSigma);
            var sinAlpha = sinSigma == 0 ? 0 : cosU1 * cosU2 * sinLambda / sinSigma;
            cos2Alpha = 1 - (sinAlpha * sinAlpha);
            cos2SigmaM = cos2Alpha == 0 ? 0 : cosSigma - (2 * sinU1 * sinU2 / cos2Alpha);
            var c = Flattening / 16 * cos2Alpha * (4 + (Flattening * (4 - (3 * cos2Alpha))));
            previous = lambda;
            lambda = difference + ((1 - c) * Flattening * sinAlpha
                * (sigma + (c * sinSigma * (cos2SigmaM + (c * cosSigma * ((2 * cos2SigmaM * cos2SigmaM) - 1))))));
        }
        while (Math.Abs(lambda - previous) > 1e-13 && ++rounds < 20);

        var u2 = cos2Alpha * ((MajorAxis * MajorAxis / (MinorAxis * MinorAxis)) - 1);
        var a = 1 + (u2 / 16384 * (4096 + (u2 * (-768 + (u2 * (320 - (175 * u2)))))));
        var b = u2 / 1024 * (256 + (u2 * (-128 + (u2 * (74 - (47 * u2))))));
        var squared = cos2SigmaM * cos2SigmaM;
        var deltaSigma = b * sinSigma * (cos2SigmaM + (b / 4
            * ((cosSigma * ((2 * squared) - 1)) - (b / 6 * cos2SigmaM * ((4 * sinSigma * sinSigma) - 3) * ((4 * squared) - 3)))));
        return MinorAxis * a * (sigma - deltaSigma);
    }

    private static (double Sin, double Cos) ReducedLatitude(double latitude) =>
        Math.SinCos(Math.Atan((1 - Flattening) * Math.Tan(double.DegreesToRadians(latitude))));

    /// <summary>The area between the equator and a parallel, for one radian of longitude.</summary>
    private static double AreaFromEquator(double latitude)
    {
        var sin = Math.Sin(double.DegreesToRadians(latitude));
        var eSin = Eccentricity * sin;
        return MinorAxis * MinorAxis / 2 * ((sin / (1 - (eSin * eSin))) + (Math.Atanh(eSin) / Eccentricity));
    }
}
