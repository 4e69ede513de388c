using System.Globalization;
using JmaVil.Core.Measures;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Rendering.Tiles;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Ogc.Wms;

/// <summary>A picture of any box, of one or more layers.</summary>
internal static class GetMap
{
    public const string Png = "image/png", Jpeg = "image/jpeg";

    /// <summary>A larger picture of one layer waits its turn among the heavy queries.</summary>
    private const int LightPalettePixels = 2048 * 2048;

    /// <summary>The same for a JPEG or several layers, which are drawn in full colour at a far higher cost for each pixel.</summary>
    private const int LightFullColorPixels = 512 * 512;

    private static readonly Parameter Transparent = OgcRequest.Key("TRANSPARENT", "TRUE");
    private static readonly Parameter Background = OgcRequest.Key("BGCOLOR", "0xFFFFFF");

    public static Parameter[] Parameters => [Transparent, Background];

    public static Task AnswerAsync(HttpContext context)
    {
        var view = MapQuery.ViewOf(context);
        var format = ReadFormat(context);
        var isTransparent = Transparent.RequireOneOf(Transparent.Read(context) ?? "FALSE", OgcRequest.BadValue, "TRUE", "FALSE") == "TRUE";
        var background = format == Png && isTransparent ? 0 : ReadBackground(context);
        var names = MapQuery.ReadLayers(MapQuery.Layers, context);
        var styles = MapQuery.Styles.Read(context)?.Split(',');
        if (styles is not null && styles.Length != names.Length)
        {
            throw OgcException.Problem(
                "StyleNotDefined", MapQuery.Styles.Name, "STYLES must be empty, or have one entry for each of LAYERS.");
        }

        Task DrawAsync(HttpContext _) => MapQuery.AnswerAsync(context, names, async queries =>
        {
            var grids = context.RequestServices.GetRequiredService<GridReader>();
            var layers = new List<(ValueGrid, TileOptions)>();
            foreach (var (index, (resolved, _)) in queries.Index())
            {
                var options = context.StyleOf(resolved.Product, resolved.Quantity, styles?[index], "StyleNotDefined");
                var values = context.KeepUntilSent(await grids.OpenAsync(resolved, context.RequestAborted));
                layers.Add((values.Value, options));
            }

            return TypedResults.File(MapRenderer.Draw(layers, view, background, asJpeg: format == Jpeg), format);
        });

        var lightPixels = format == Png && names.Length == 1 ? LightPalettePixels : LightFullColorPixels;
        if (view.Width * view.Height <= lightPixels)
        {
            return DrawAsync(context);
        }

        return context.RequestServices.GetRequiredService<HeavyQueries>().RunAsync(context, DrawAsync);
    }

    private static string ReadFormat(HttpContext context)
    {
        var asked = OgcRequest.Format.RequireKey(context).Split(';')[0];
        return asked is "image/png8" or "image/png32" ? Png : OgcRequest.Format.RequireOneOf(asked, "InvalidFormat", Png, Jpeg);
    }

    /// <summary>An opaque colour, as 0xRRGGBBAA.</summary>
    private static uint ReadBackground(HttpContext context)
    {
        var text = Background.Read(context) ?? "0xFFFFFF";
        if (text is ['0', 'x' or 'X', .. { Length: 6 } hex]
            && uint.TryParse(hex, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var rgb))
        {
            return (rgb << 8) | 0xff;
        }

        throw OgcException.Problem(OgcRequest.BadValue, Background.Name, $"BGCOLOR {UserText.Quote(text)} is no colour. Write 0xRRGGBB.");
    }
}
