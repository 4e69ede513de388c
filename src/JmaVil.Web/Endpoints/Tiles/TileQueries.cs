using JmaVil.Core.Radar.Products;
using JmaVil.Core.Rendering.Tiles;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Endpoints.Tiles;

/// <summary>The tile that the path names.</summary>
internal sealed record TileQuery(TileAddress Address) : IQuery<TileQuery>
{
    private static readonly Parameter Z = new("z", 5, "The zoom, 0 to 22.");
    private static readonly Parameter X = new("x", 28, "The tile's column, from the west.");
    private static readonly Parameter Y = new("y", 12, "The tile's row, from the north.");

    public static Parameter[] Parameters => [Z, X, Y];

    public static TileQuery Read(HttpContext context) => new(TileAddress.Parse(Z.Require(context), X.Require(context), Y.Require(context)));
}

/// <summary>The options that tiles, TileJSON and the legend share.</summary>
internal sealed record StyleQuery(TileOptions Options) : IQuery<StyleQuery>
{
    public static readonly Parameter Style = new("style", "default",
        "`default`; `nws` for VIL; `coverage` shades missing cells and totals seen only in part, and shows echoes only in the " +
        "`colors` given; `levels` is 8-bit grey, each pixel a level.")
    { Choices = new("TileStyle", [.. TileOptions.StylesOf(Product.Vil)]) };

    private static readonly Parameter Resampling = new("resampling", "max",
        "`max` (the default) shows the highest cell in each pixel, and `nearest` the cell under its centre.")
    { Choices = ChoiceSet.Of<Resampling>() };

    public static readonly Parameter Colors = new(
        "colors", "0:a0d2ff,10:faf500,30:ff2800cc", "Your own scale. Each colour starts at its value.");
    private static readonly Parameter Min = new("min", 0.0, "Values below this are transparent.");

    public static Parameter[] Parameters => [Style, Resampling, Colors, Min];

    public static StyleQuery Read(HttpContext context) => new(OptionsOf(context, ProductQuery.ProductOf(context), Style.Read(context)));

    /// <summary>For a service that names the product and the style in its own way.</summary>
    public static TileOptions OptionsOf(HttpContext context, Product product, string? style) =>
        TileOptions.Parse(product, style, Resampling.Read(context), Colors.Read(context), Min.Read(context));
}
