using JmaVil.Core.Measures;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Rendering.Tiles;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Web.Endpoints.Tiles;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Ogc;

/// <summary>Hands the key-value parameters of WMS and WMTS to the readers that all routes share.</summary>
internal static class OgcRequest
{
    public const string BadValue = "InvalidParameterValue";
    public const string NotSupported = "OperationNotSupported";

    public static readonly Parameter Service = Key("SERVICE", "WMS");
    public static readonly Parameter Version = Key("VERSION", "1.3.0");
    public static readonly Parameter Request = Key("REQUEST", "GetMap");
    public static readonly Parameter Layer = Key("LAYER", "vil");
    public static readonly Parameter Style = Key("STYLE", "default");
    public static readonly Parameter Format = Key("FORMAT", "image/png");

    /// <summary>A parameter that the standards describe, and the API document does not. Its name matches in any case.</summary>
    public static Parameter Key(string name, string example) => new(name, example, "") { IsInDocument = false };

    public static string RequireKey(this Parameter key, HttpContext context) =>
        OgcException.WithCode("MissingParameterValue", key.Name, () => key.Require(context));

    public static int RequireInteger(this Parameter key, HttpContext context, int min, int max, string code = BadValue)
    {
        var text = key.RequireKey(context);
        return OgcException.WithCode(code, key.Name, () => Numbers.ParseInteger(key.Name, text, min, max));
    }

    /// <summary>The choice that a text names, as the list spells it.</summary>
    public static string RequireOneOf(this Parameter key, string text, string code, params string[] choices) =>
        Array.Find(choices, choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase)) ?? throw OgcException.Problem(
            code, key.Name, $"{key.Name} {UserText.Quote(text)} is not offered. Use {string.Join(", ", choices)}.");

    public static Product ProductOf(string layer, string code) => OgcException.WithCode(code, Layer.Name, () => Product.Parse(layer));

    public static TileOptions StyleOf(this HttpContext context, Product product, Quantity quantity, string? style, string code) =>
        OgcException.WithCode(code, Style.Name, () => StyleQuery.OptionsOf(context, product, style is "" ? null : style).For(quantity));

    /// <summary>Makes a layer's selection from TIME and the vendor parameters, and chooses its frames.</summary>
    public static GridQuery Choose(this HttpContext context, Product product, string? time, string code)
    {
        var measure = OgcException.WithCode(BadValue, MeasureParameters.Measure.Name, () => MeasureParameters.Read(context, product));
        return OgcException.WithCode(
            code, "TIME", () => GridQuery.Of(context, Selection.Of(product, context.TimeOf(product, time), measure)));
    }

    public static TimeRange TimeOf(this HttpContext context, Product product, string? time)
    {
        var timeline = context.RequestServices.GetRequiredService<FrameCatalog>()[product];
        return TimeParameters.Read(context, time is null ? null : OgcTime.Normalize(time, timeline, context.Times()), product);
    }
}
