using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Places.Covers;

/// <summary>A place's cells on one grid.</summary>
/// <param name="Rule">The rule that gave them.</param>
/// <param name="Runs">North row first, west to east, each cell once.</param>
/// <param name="Shares">Under the exact rule, how much of each cell of each run is covered.</param>
/// <param name="Line">For a place with lines, their length in each cell.</param>
internal sealed record Cover(CoverRule Rule, List<CellRun> Runs, List<double>? Shares = null, LineTrace? Line = null)
{
    public bool IsOutside => Runs.Count == 0;

    public static Cover Of(Shape shape, Grid grid, PlaceOptions options, WorkBudget budget) =>
        options.RadiusKm is null && shape is { Points: [], Lines: [], Polygons: [_, ..] }
            ? OfPolygons(shape.Polygons, grid, options.Cover, budget)
            : OfCells(shape, grid, options.RadiusKm ?? 0, budget);

    private static Cover OfPolygons(List<Vertex[][]> polygons, Grid grid, CoverRule? forced, WorkBudget budget)
    {
        List<CellRun> runs = [];
        if (forced != CoverRule.Exact)
        {
            runs = CentreScan.Runs(polygons, grid);
        }

        // A cell that is overlapped without its centre lies on the outline, so a shape with a short outline cannot be thin.
        var centres = CountOf(runs);
        if (forced != CoverRule.Centre && (centres == 0 || 3 * centres < MaxCellsOnOutline(polygons, grid)))
        {
            var exact = AreaSweep.Cover(polygons, grid, budget);
            if (4 * centres < CountOf(exact.Runs))
            {
                return exact;
            }
        }

        return new Cover(CoverRule.Centre, centres > 0 ? runs : CentreScan.InnerCell(polygons, grid));
    }

    private static long MaxCellsOnOutline(List<Vertex[][]> polygons, Grid grid) =>
        polygons.Sum(rings => rings.Sum(ring => LineTrace.MaxCellsOn(ring, grid)));

    private static Cover OfCells(Shape shape, Grid grid, double radiusKm, WorkBudget budget)
    {
        var runs = new List<CellRun>();
        foreach (var point in shape.Points)
        {
            Circle.AddRuns(runs, point, radiusKm, grid);
        }

        if (shape is { Lines: [], Polygons: [] })
        {
            return new Cover(CoverRule.Cells, runs.Count > 1 ? CellRun.Join(runs) : runs);
        }

        LineTrace? line = null;
        if (shape.Lines.Count > 0)
        {
            line = new LineTrace(shape.Lines, grid);
            runs.AddRange(line.Segments.Select(segment => CellRun.Of(segment.Cell)));
        }

        if (shape.Polygons.Count > 0)
        {
            // A radius as long as a cell takes in all the cells that the outline touches.
            var isWide = radiusKm > 111.0 / grid.ColumnsPerDegree;
            runs.AddRange(OfPolygons(shape.Polygons, grid, isWide ? CoverRule.Centre : CoverRule.Exact, budget).Runs);
        }

        if (radiusKm > 0)
        {
            Corridor.AddRuns(runs, shape.Paths, radiusKm, grid, budget);
        }

        return new Cover(CoverRule.Cells, CellRun.Join(runs), Line: line);
    }

    private static long CountOf(List<CellRun> runs) => runs.Sum(run => (long)run.Length);
}
