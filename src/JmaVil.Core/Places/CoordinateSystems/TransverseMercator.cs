using System.Numerics;

namespace JmaVil.Core.Places.CoordinateSystems;

/// <summary>
/// The Gauss–Krüger projection, which Japan's plane rectangular zones and UTM use. It is inverted by Krüger's series of 1912 in the
/// third flattening n, up to the fourth power. That is accurate to well under a millimetre within the range that is accepted.
/// </summary>
internal sealed record TransverseMercator(
    double OriginLatitude, double CentralMeridian, double Scale, double FalseEasting = 0, double FalseNorthing = 0) : Projection
{
    private const double PlaneZoneScale = 0.9999;

    /// <summary>The greatest distance from the central meridian, in radii of the earth: about 3,800 km.</summary>
    private const double MaxEasting = 0.6;

    /// <summary>The origins of zones I to XIX, as latitude, and degrees and minutes of longitude.</summary>
    private static readonly (int Latitude, int Degrees, int Minutes)[] PlaneOrigins =
    [
        (33, 129, 30), (33, 131, 0), (36, 132, 10), (33, 133, 30), (36, 134, 20), (36, 136, 0), (36, 137, 10), (36, 138, 30),
        (36, 139, 50), (40, 140, 50), (44, 140, 15), (44, 142, 15), (44, 144, 15), (26, 142, 0), (26, 127, 30), (26, 124, 0),
        (26, 131, 0), (20, 136, 0), (26, 154, 0),
    ];

    private static readonly Series OnGrs80 = new(Ellipsoid.Grs80);
    private static readonly Series OnBessel = new(Ellipsoid.Bessel);

    /// <summary>Whether it is one of Japan's plane rectangular zones, in which surveyors call the northing X.</summary>
    public bool IsPlaneZone => Scale == PlaneZoneScale;

    /// <param name="zone">From 1 to 19.</param>
    public static TransverseMercator PlaneZone(int zone)
    {
        var (latitude, degrees, minutes) = PlaneOrigins[zone - 1];
        return new TransverseMercator(latitude, degrees + (minutes / 60.0), PlaneZoneScale);
    }

    public static TransverseMercator UtmZone(int zone) => new(OriginLatitude: 0, (6 * zone) - 183, Scale: 0.9996, FalseEasting: 500_000);

    public override (double Longitude, double Latitude)? ToDegrees(double easting, double northing, bool isTokyoDatum)
    {
        var series = isTokyoDatum ? OnBessel : OnGrs80;
        var radius = Scale * series.RectifyingRadius;
        var origin = double.DegreesToRadians(OriginLatitude);
        var xi = ((northing - FalseNorthing) / radius) + origin + SumOfSines(series.ToRectifyingLatitude, origin).Real;
        var eta = (easting - FalseEasting) / radius;
        if (!(Math.Abs(xi) < Math.PI / 2 && Math.Abs(eta) < MaxEasting))
        {
            return null;
        }

        // The first series leads to the same projection of a sphere, and the second from that sphere's latitude to the ellipsoid's.
        var onEllipsoid = new Complex(xi, eta);
        var onSphere = onEllipsoid - SumOfSines(series.ToSphere, onEllipsoid);
        var conformalLatitude = Math.Asin(Math.Sin(onSphere.Real) / Math.Cosh(onSphere.Imaginary));
        var latitude = conformalLatitude + SumOfSines(series.ToGeodeticLatitude, conformalLatitude).Real;
        var fromMeridian = Math.Atan2(Math.Sinh(onSphere.Imaginary), Math.Cos(onSphere.Real));
        return (Math.IEEERemainder(CentralMeridian + double.RadiansToDegrees(fromMeridian), 360), double.RadiansToDegrees(latitude));
    }

    /// <summary>Sums c₁ sin 2z + c₂ sin 4z + …, by Clenshaw's recurrence.</summary>
    private static Complex SumOfSines(double[] coefficients, Complex z)
    {
        var twiceCosine = 2 * Complex.Cos(2 * z);
        var current = Complex.Zero;
        var previous = Complex.Zero;
        for (var i = coefficients.Length - 1; i >= 0; i--)
        {
            var next = coefficients[i] + (twiceCosine * current) - previous;
            previous = current;
            current = next;
        }

        return current * Complex.Sin(2 * z);
    }

    /// <summary>The coefficients for one ellipsoid.</summary>
    private sealed class Series
    {
        public Series(Ellipsoid ellipsoid)
        {
            var n = ellipsoid.Flattening / (2 - ellipsoid.Flattening);
            var n2 = n * n;
            var n3 = n2 * n;
            var n4 = n3 * n;
            RectifyingRadius = ellipsoid.Radius / (1 + n) * (1 + (n2 / 4) + (n4 / 64));
            ToRectifyingLatitude = [(-3 * n / 2) + (9 * n3 / 16), (15 * n2 / 16) - (15 * n4 / 32), -35 * n3 / 48, 315 * n4 / 512];
            ToSphere =
            [
                (n / 2) - (2 * n2 / 3) + (37 * n3 / 96) - (n4 / 360),
                (n2 / 48) + (n3 / 15) - (437 * n4 / 1440),
                (17 * n3 / 480) - (37 * n4 / 840),
                4397 * n4 / 161_280,
            ];
            ToGeodeticLatitude =
            [
                (2 * n) - (2 * n2 / 3) - (2 * n3) + (116 * n4 / 45),
                (7 * n2 / 3) - (8 * n3 / 5) - (227 * n4 / 45),
                (56 * n3 / 15) - (136 * n4 / 35),
                4279 * n4 / 630,
            ];
        }

        /// <summary>The radius of the sphere whose meridians are as long as the ellipsoid's.</summary>
        public double RectifyingRadius { get; }

        public double[] ToRectifyingLatitude { get; }

        /// <summary>Krüger's β.</summary>
        public double[] ToSphere { get; }

        public double[] ToGeodeticLatitude { get; }
    }
}
