using JmaVil.Core.Measures;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Rendering.Tiles;
using JmaVil.Core.Runtime.Caching;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Endpoints.Tiles;

internal static class TileRoutes
{
    public static void AddTiles(this IServiceCollection services) =>
        services.AddSingleton(provider => new TileRenderer(provider.GetRequiredService<MemoryBudget>().TileCacheBytes));

    public static void MapTiles(this IEndpointRouteBuilder product)
    {
        var tiles = product.MapGroup("").WithTags("Tiles");
        foreach (var format in Enum.GetValues<TileFormat>())
        {
            MapImage(tiles, format, scale: 1);
            MapImage(tiles, format, scale: 2);
        }

        tiles.MapRead("/tilejson.json", GetTileJson)
            .Describe("getTileJson", "Get TileJSON for a frame", "Its tile URL pins the frame's time and revision, and the options given.")
            .DrawnFromFrames();
        tiles.MapRead("/legend", GetLegend).Describe("getLegend", "Get the colour classes of a style").NeverCached();
    }

    public static Delegate ImageHandler(TileFormat format, int size) =>
        (TileQuery tile, StyleQuery style, GridQuery query, GridReader grids, TileRenderer renderer, HttpContext context) =>
            GetImageAsync(query.Resolved, tile.Address with { Size = size }, style.Options, format, grids, renderer, context);

    /// <summary>A cached tile needs only the selection's revision, so its values are opened only to draw.</summary>
    public static async ValueTask<BytesResult> GetImageAsync(
        ResolvedSelection resolved, TileAddress tile, TileOptions options, TileFormat format,
        GridReader grids, TileRenderer renderer, HttpContext context)
    {
        if (renderer.Find(resolved.Entry.Revision, tile, options, format) is not { } image)
        {
            options = options.For(resolved.Quantity);
            using var values = await grids.OpenAsync(resolved, context.RequestAborted);
            image = renderer.DrawAndKeep(values.Value, tile, options, format);
        }

        return new BytesResult(image, ContentTypeOf(format));
    }

    private static string ExtensionOf(TileFormat format) => format.ToString().ToLowerInvariant();

    private static string ContentTypeOf(TileFormat format) => format == TileFormat.Png ? "image/png" : "image/webp";

    private static void MapImage(RouteGroupBuilder tiles, TileFormat format, int scale)
    {
        var extension = ExtensionOf(format);
        var size = scale * TileAddress.StandardSize;
        var suffix = scale == 1 ? "" : $"@{scale}x";

        // "{y}.png" matches "12@2x.png" too, so the larger tile's route is tried first.
        tiles.MapRead($"/tiles/{{time}}/{{z}}/{{x}}/{{y}}{suffix}.{extension}", ImageHandler(format, size)).WithOrder(1 - scale)
            .Describe($"getTile{format}{suffix.TrimStart('@')}", $"Get a {size}-pixel Web Mercator tile as {extension.ToUpperInvariant()}")
            .ProducesFile(ContentTypeOf(format)).DrawnFromFrames();
    }

    private static Ok<TileJson> GetTileJson(StyleQuery style, GridQuery query, PublicLinks links, HttpContext context)
    {
        var (resolved, grid) = (query.Resolved, query.Resolved.Product.Grid);

        // A style that the tiles would refuse is refused here, where the user can see it.
        style.Options.For(resolved.Quantity);
        var url = links.To(
            context.Request, $"/v1/{resolved.Product}/tiles/{resolved.PinnedTime}/{{z}}/{{x}}/{{y}}.png",
            [
                (SelectionQuery.Rev.Name, resolved.Entry.Revision),
                .. StyleQuery.Parameters.Concat(MeasureParameters.All).Select(option => (option.Name, option.Read(context))),
            ]);
        return TypedResults.Ok(new TileJson(
            Tilejson: "3.0.0", $"{resolved.Quantity.Name}, {context.Format(resolved.Entry.Time)}", Credit.Text, [url], Minzoom: 0,
            TileAddress.MaxZoom, grid.EdgesOf(grid.Whole), Center: [137, 36, 5], TileAddress.StandardSize, VectorLayers: [],
            resolved.Estimated));
    }

    private static Ok<Legend> GetLegend(LegendQuery query, StyleQuery style)
    {
        var options = style.Options.For(query.Quantity);
        return TypedResults.Ok(new Legend(
            query.Quantity.Unit, [.. options.Scale.Classes.Select(each => new LegendClass(each.From, ColorScale.Format(each.Rgba)))],
            ColorScale.Format(options.ShadesMissing ? TileOptions.MissingShade : 0)));
    }
}
