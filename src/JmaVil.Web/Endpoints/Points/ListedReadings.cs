using JmaVil.Core.Measures;
using JmaVil.Core.Places;
using JmaVil.Core.Places.Covers;
using JmaVil.Core.Places.Statistics;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Endpoints.Points;

/// <summary>Reads each position of a list: its own cell, or with <c>radiusKm</c> the highest of the cells around it.</summary>
/// <param name="grids">Opens the values.</param>
/// <param name="list">The positions.</param>
/// <param name="context">The request.</param>
/// <param name="isOneOfMany">Whether the selection is one of the many of <see cref="OwnTimes"/>.</param>
internal sealed class ListedReadings(GridReader grids, PlaceList list, HttpContext context, bool isOneOfMany = false)
    : IDisposable
{
    private readonly List<PlaceValues> opened = [];
    private readonly CancellationToken cancel = context.RequestAborted;

    /// <summary>The readings are made as they are enumerated, which must be before this is disposed of.</summary>
    public async Task<IEnumerable<ListedReading>> ReadAsync(ResolvedSelection resolved)
    {
        var radars = await RadarLookup.ReadAsync(context, resolved, cancel);
        var (values, cells, seenAt) = await OpenAsync(resolved);
        var peaks = await values.FindPeakTimesAsync(cells, cancel);
        var observed = await ReadObservedAsync(resolved, cells);
        return list.Places.Select((place, index) =>
        {
            var (state, value, level) = Reading.At(values.Grid, cells[index]);
            var seen = seenAt(index);
            return new ListedReading(
                place.Id, place.Name, place.HasPosition ? state : CellState.NoPosition, value, level,
                seen.SpanMinutes, seen.ObservedMinutes, peaks[index]?.Time, place.Problem, observed?[index])
            {
                Radar = radars?.For(place, seen.SpanMinutes),
            };
        });
    }

    public void Dispose() => opened.ForEach(values => values.Dispose());

    /// <summary>If all the cells are missing, the first stands for them. Null if there are none.</summary>
    private static Cell? HighestCellOf(Cover cover, ValueGrid values) =>
        cover.Runs is [var first, ..] ? Tally.Of(values, cover, thresholds: []).Peak ?? new Cell(first.Row, first.FirstColumn) : null;

    /// <summary>The values, the cell that stands for each place, and for how long the place with an index was seen.</summary>
    private async Task<(PlaceValues Values, Cell?[] Cells, Func<int, ObservedTime> SeenAt)> OpenAsync(ResolvedSelection resolved)
    {
        var grid = resolved.Product.Grid;
        if (list.Options.RadiusKm is null)
        {
            Cell?[] cells = [.. list.Places.Select(place => place.Point is { } point ? grid.CellAt(point) : null)];
            var ofCells = await grids.OpenAsync(resolved, CellRun.Of(cells), cancel, mayCache: !isOneOfMany);
            opened.Add(ofCells);
            return (ofCells, cells, place => ofCells.SeenAt(cells[place]));
        }

        var covers = list.CoversIn(grid, cancel).Select(each => each.Cover);
        var values = await grids.OpenCoversAsync(resolved, covers, context, isOneOfMany);
        opened.Add(values);
        var found = covers.Select(cover => (Cell: HighestCellOf(cover, values.Grid), Seen: values.SeenOver(cover.Runs, cover.Shares)))
            .ToArray();
        return (values, Array.ConvertAll(found, each => each.Cell), place => found[place].Seen);
    }

    /// <summary>For an estimate, the highest value that a frame saw at each place. Within a radius, it may be in another cell.</summary>
    private async Task<double?[]?> ReadObservedAsync(ResolvedSelection resolved, Cell?[] cells)
    {
        if (list.Options.RadiusKm is null || resolved.Observed is not { } observed)
        {
            return await grids.ReadObservedAsync(resolved, cells, cancel, mayCache: !isOneOfMany);
        }

        var (values, highest, _) = await OpenAsync(observed);
        return Array.ConvertAll(highest, cell => Reading.At(values.Grid, cell).Value);
    }
}
