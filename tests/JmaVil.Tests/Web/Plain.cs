using System.Text.Json;
using JmaVil.Grib;
using NetTopologySuite.IO.Converters;

namespace JmaVil.Tests.Web;

/// <summary>A 1 km frame as plain arrays, for reference computations that share nothing with the server's queries.</summary>
internal sealed record Plain(byte[] Levels, LevelTable Table)
{
    public const int Rows = 3360;
    public const int Columns = 2560;

    public static readonly JsonSerializerOptions GeoJson = new() { Converters = { new GeoJsonConverterFactory() } };

    public double? this[int row, int column] => Table.ValueOf(Levels[(row * Columns) + column]);

    public static Plain Of(byte[] message) => GribMessage.Parse(message).Fields[0] is var field ? new(field.Decode(), field.Table) : null;

    public static double Lat(int row) => (5759.5 - row) / 120;

    public static double Lon(int column) => (9440.5 + column) / 80;

    /// <summary>From the two radii of curvature of GRS80 at the cell's centre, which is good to a part in a billion.</summary>
    public static double CellArea(int row)
    {
        const double a = 6378.137, e2 = 0.00669438002290;
        var (sin, cos) = Math.SinCos(Lat(row) * Math.PI / 180);
        return a * a * (1 - e2) * cos / Math.Pow(1 - (e2 * sin * sin), 2) * (Math.PI / 180 / 120) * (Math.PI / 180 / 80);
    }
}
