using JmaVil.Core.Grids;
using JmaVil.Web.Products;

namespace JmaVil.Web.Extracts;

/// <summary>The cells of the product's grid that a box overlaps.</summary>
internal sealed record BoxQuery(Window Window) : IQuery<BoxQuery>
{
    public static readonly Parameter Bbox = new("bbox", "139.7,35.65,139.8,35.7", "`west,south,east,north` in degrees.");

    public static Parameter[] Parameters => [Bbox with { IsRequired = true }];

    public static ProblemCode[] Problems => [ProblemCode.InvalidParameter, ProblemCode.OutsideGrid];

    public static BoxQuery Read(HttpContext context) =>
        new(ProductQuery.ProductOf(context).Grid.RequireWindowOver(Box.Parse(Bbox.Require(context))));
}
