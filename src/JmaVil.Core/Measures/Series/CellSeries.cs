using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Archives;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Core.Measures.Series;

/// <summary>Reads one cell through time, straight from the archive. It decodes no grid, and leaves the grid cache alone.</summary>
internal sealed class CellSeries(FrameCatalog catalog, Archive archive)
{
    private static readonly TimeSpan Usual = TimeSpan.FromDays(1);

    /// <summary>
    /// A series ends by default with the latest frame, and starts a day before its end. Null if there is no frame to end with.
    /// </summary>
    public static (DateTime From, DateTime To)? SpanOf(Timeline timeline, DateTime? from, DateTime? to) =>
        (to ?? timeline.Latest?.Time) is { } end
            ? (from ?? new DateTime(Math.Max(end.Ticks - Usual.Ticks, 0), DateTimeKind.Utc), end)
            : null;

    public async Task<List<(DateTime Time, Reading Reading)>> ReadAsync(
        Product product, Position position, DateTime? from, DateTime? to, CancellationToken cancel)
    {
        var timeline = catalog[product];
        if (SpanOf(timeline, from, to) is not var (start, end))
        {
            return [];
        }

        SeriesLimits.RequireByFrame(start, end);
        if (product.Grid.CellAt(position) is not { } cell)
        {
            return [.. timeline.Between(start, end).Select(entry => (entry.Time, Reading.Outside))];
        }

        var (lattice, samples) = (Lattice.Of(product.Grid), new List<(DateTime, Reading)>());
        await archive.ReadPiecesAsync(new PieceRequest(product, start, end, [lattice.PieceOf(cell)]), (time, _, set) =>
        {
            // The archive compares whole seconds.
            if (time < start)
            {
                return true;
            }

            if (!set.IsSound)
            {
                throw Archive.Damaged(product, time);
            }

            samples.Add((time, Reading.Of(set[0].LevelAt(lattice, cell), set.Table)));
            return true;
        }, cancel);
        return samples;
    }
}
