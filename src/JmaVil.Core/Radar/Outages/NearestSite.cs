using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Radar.Outages;

/// <summary>Finds the radar that is nearest to a position. It compares chords through the earth, which need no iteration.</summary>
internal static class NearestSite
{
    private static readonly (int Slot, double X, double Y, double Z)[] Sites =
    [
        .. from each in RadarSite.All.Index()
           where each.Item.Latitude is not null
           let point = ToGeocentric(each.Item.Latitude!.Value, each.Item.Longitude!.Value)
           select (each.Index, point.X, point.Y, point.Z),
    ];

    /// <summary>The radar's slot, and its distance along the ground in km.</summary>
    public static (int Slot, double Km) To(double latitude, double longitude)
    {
        var (x, y, z) = ToGeocentric(latitude, longitude);
        var nearest = 0;
        var leastSquare = double.MaxValue;
        foreach (var site in Sites)
        {
            var square = ((site.X - x) * (site.X - x)) + ((site.Y - y) * (site.Y - y)) + ((site.Z - z) * (site.Z - z));
            if (square < leastSquare)
            {
                nearest = site.Slot;
                leastSquare = square;
            }
        }

        return (nearest, Grs80.DistanceOverChord(Math.Sqrt(leastSquare)));
    }

    private static (double X, double Y, double Z) ToGeocentric(double latitude, double longitude)
    {
        var (radius, height) = Grs80.ParallelAt(latitude);
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(longitude));
        return (radius * cos, radius * sin, height);
    }
}
