using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Demo;

/// <summary>The cells of the 1 km grid that the demo's radars see. All others are missing.</summary>
/// <param name="down">The id of a radar that is out of operation, if one is.</param>
internal sealed class RadarCoverage(string? down)
{
    private const double RangeKm = 340;
    private const double KmPerDegree = 111.2;

    private static readonly Grid Grid = Grid.OneKilometre;

    /// <summary>With every radar in operation.</summary>
    public static RadarCoverage Full { get; } = new(down: null);

    /// <summary>The cell of each radar that has a position and is in operation.</summary>
    public IReadOnlyList<Cell> Sites { get; } =
    [
        .. RadarSite.All.Where(radar => radar.Latitude is not null && radar.Id != down)
            .Select(radar => Grid.CellAt(new Position((decimal)radar.Latitude!, (decimal)radar.Longitude!))!.Value),
    ];

    /// <summary>The radar flags of a message. Each radar that is in operation has an echo.</summary>
    public ulong Flags { get; } = RadarSite.All
        .Select((radar, slot) => (ulong)(radar.Id == down ? RadarStatus.NoOperation : RadarStatus.Echo) << (2 * slot))
        .Aggregate((flags, flag) => flags | flag);

    /// <summary>Sets the cells of a row that are in range to no echo.</summary>
    public void Paint(Span<byte> cells, int row)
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
