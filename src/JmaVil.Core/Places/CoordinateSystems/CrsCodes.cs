namespace JmaVil.Core.Places.CoordinateSystems;

/// <summary>The codes of EPSG and ESRI that are used in Japan. The two authorities' numbers do not overlap.</summary>
internal static class CrsCodes
{
    /// <summary>Runs of codes for the plane rectangular zones I to XIX.</summary>
    private static readonly (int First, Datum Datum)[] PlaneZones =
        [(6669, Datum.World), (2443, Datum.World), (102610, Datum.World), (30161, Datum.Tokyo)];

    /// <summary>Runs of codes for UTM zones, from zone 51 on.</summary>
    private static readonly (int First, int Last, Datum Datum)[] UtmZones =
    [
        (32651, 32656, Datum.World), (6688, 6692, Datum.World), (3097, 3101, Datum.World), (102145, 102150, Datum.World),
        (102593, 102598, Datum.World), (3092, 3096, Datum.Tokyo), (102151, 102156, Datum.Tokyo),
    ];

    /// <param name="name">The file's wording.</param>
    /// <param name="authority">EPSG or ESRI.</param>
    /// <param name="number">The code. One that is not known is taken to be projected.</param>
    public static Crs Find(string name, string authority, int number)
    {
        var code = $"{authority}:{number}";
        foreach (var (first, datum) in PlaneZones)
        {
            if (number >= first && number < first + 19)
            {
                return new Crs(name, datum, IsProjected: true, code, TransverseMercator.PlaneZone(number - first + 1));
            }
        }

        foreach (var (first, last, datum) in UtmZones)
        {
            if (number >= first && number <= last)
            {
                return new Crs(name, datum, IsProjected: true, code, TransverseMercator.UtmZone(number - first + 51));
            }
        }

        return number switch
        {
            4326 or 4979 or 4612 or 4947 or 6668 or 6667 or 6697 => new(name, Datum.World),
            4301 => new(name, Datum.Tokyo),
            3857 or 3785 or 900913 or 102100 or 102113 => new(name, Datum.Unstated, IsProjected: true, code, new WebMercator()),
            >= 4000 and <= 4999 => new(name, Datum.Other, IsProjected: false, $"EPSG:{number}"),
            _ => new(name, Datum.Unstated, IsProjected: true, code),
        };
    }
}
