using JmaVil.Core.Radar.Grids;

namespace JmaVil.Web.Http.Queries;

/// <summary>The cells of the product's grid that a box overlaps.</summary>
internal sealed record BoxQuery(Window Window) : IQuery<BoxQuery>
{
    private const int MaxCells = 20_000_000;

    public static readonly Parameter Bbox = new("bbox", "139.7,35.65,139.8,35.7", "`west,south,east,north` in degrees.");

    public static Parameter[] Parameters => [Bbox with { IsRequired = true }];

    public static ProblemCode[] Problems => [ProblemCode.InvalidParameter, ProblemCode.OutsideGrid, ProblemCode.QueryTooLarge];

    public static BoxQuery Read(HttpContext context)
    {
        var grid = ProductQuery.ProductOf(context).Grid;
        var window = grid.RequireWindowOver(Box.Parse(Bbox.Require(context)));
        return window.CellCount <= MaxCells ? new BoxQuery(window) : throw new ProblemException(
            ProblemCode.QueryTooLarge,
            $"bbox has {window.CellCount:N0} cells, and an extract takes at most {MaxCells:N0}. " +
            $"Ask for boxes of up to {MaxCells / grid.RowsPerDegree / grid.ColumnsPerDegree} square degrees, or for a 1 km product.");
    }
}
