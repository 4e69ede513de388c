using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Demo;

/// <summary>The cells of the 1 km grid that the demo's radars see. All others are missing.</summary>
internal static class RadarCoverage
{
    private const double RangeKm = 340;
    private const double KmPerDegree = 111.2;

    private static readonly Grid Grid = Grid.OneKilometre;

    /// <summary>The cell of each radar that has a position.</summary>
    public static IReadOnlyList<Cell> Sites { get; } =
    [
        .. RadarSite.All.Where(radar => radar.Latitude is not null)
            .Select(radar => Grid.CellAt(new Position((decimal)radar.Latitude!, (decimal)radar.Longitude!))!.Value),
    ];

    /// <summary>The flags of a message in which each radar has an echo.</summary>
    public static ulong AllEcho { get; } =
        Enumerable.Range(0, RadarSite.All.Count).Aggregate(0UL, (flags, slot) => flags | ((ulong)RadarStatus.Echo << (2 * slot)));

    /// <summary>Sets the cells of a row that are in range to no echo.</summary>
    public static void Paint(Span<byte> cells, int row)
    {
        var kmPerColumn = KmPerDegree * Math.Cos(double.DegreesToRadians(Grid.LatitudeAt(row))) / Grid.ColumnsPerDegree;
        foreach (var site in Sites)
        {
            var northKm = (site.Row - row) * KmPerDegree / Grid.RowsPerDegree;
            if (Math.Abs(northKm) < RangeKm)
            {
                var reach = (int)(Math.Sqrt((RangeKm * RangeKm) - (northKm * northKm)) / kmPerColumn);
                cells[Math.Max(site.Column - reach, 0)..Math.Min(site.Column + reach, cells.Length)].Fill(Level.NoEcho);
            }
        }
    }
}
