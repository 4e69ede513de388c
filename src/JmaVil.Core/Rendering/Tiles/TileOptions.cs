using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Rendering.Tiles;

/// <summary>How a tile is to be drawn.</summary>
internal sealed record TileOptions
{
    /// <summary>A grey that reads as "no data" on light and dark maps.</summary>
    public const uint MissingShade = 0x6b728066;

    private static readonly string[] Styles = ["default", "nws", "coverage", "levels"];

    private TileOptions()
    {
    }

    public required Resampling Resampling { get; init; }

    /// <summary>The colours of echoes, already cut at <see cref="Min"/>.</summary>
    public required ColorScale Scale { get; init; }

    public required double Min { get; init; }

    public required bool ShadesMissing { get; init; }

    /// <summary>Whether a pixel is its level as a grey, and not a colour.</summary>
    public required bool ShowsLevels { get; init; }

    /// <summary>Whether the request names no colours, so that a measure's own are used.</summary>
    private bool HasDefaultScale { get; init; }

    /// <summary>Equal for options that were written alike, for the tile cache.</summary>
    public required string Key { get; init; }

    public static IEnumerable<string> StylesOf(Product product) => Styles.Where(style => style != "nws" || product == Product.Vil);

    public static TileOptions Parse(
        Product product, string? style = null, string? resampling = null, string? colors = null, string? min = null)
    {
        if (style is not null && !StylesOf(product).Contains(style))
        {
            throw ProblemException.InvalidParameter(
                $"style {UserText.Quote(style)} is not one of {product}'s. Use one of {string.Join(", ", StylesOf(product))}.");
        }

        if (style == "levels" && colors is not null)
        {
            throw ProblemException.InvalidParameter("style 'levels' is grey, and takes no colors. Leave one of the two out.");
        }

        var floor = min is null ? 0 : Numbers.ParseValue("min", min);
        var scale = colors is null ? ScaleOf(product, style) : ColorScale.Parse(colors);
        return new TileOptions
        {
            Resampling = resampling switch
            {
                null or "max" => Resampling.Max,
                "nearest" => Resampling.Nearest,
                _ => throw ProblemException.InvalidParameter($"resampling {UserText.Quote(resampling)} is unknown. Use max or nearest."),
            },
            Scale = min is null ? scale : scale.From(floor),
            HasDefaultScale = colors is null && style is null or "default",
            Min = floor,
            ShadesMissing = style == "coverage",
            ShowsLevels = style == "levels",
            Key = (style ?? resampling ?? colors ?? min) is null ? "" : $"{style}|{resampling}|{colors}|{min}",
        };
    }

    /// <summary>The options for drawing a measure of the product, which may have other default colours, and no levels.</summary>
    public TileOptions For(Quantity quantity)
    {
        if (ShowsLevels && !quantity.HasLevels)
        {
            throw ProblemException.InvalidParameter(
                "style 'levels' shows a level in each pixel, and an amount of rain has none. For the values, ask for extract.tif.");
        }

        if (!HasDefaultScale || quantity.Scale == Scale)
        {
            return this;
        }

        return this with { Scale = Min > 0 ? quantity.Scale.From(Min) : quantity.Scale };
    }

    /// <summary>Sorts values into the classes that these options tell apart.</summary>
    public ClassGrid Classify(ValueGrid values) => values.Classify(Scale.Starts, hidesPartlySeen: ShadesMissing);

    private static ColorScale ScaleOf(Product product, string? style) => style switch
    {
        null or "default" => product.Scale,
        "nws" => ColorScale.Nws,
        _ => ColorScale.None,
    };
}

/// <summary>Which cell a pixel shows.</summary>
internal enum Resampling
{
    /// <summary>The highest of those whose centres lie in it, so that a storm core shows at every zoom.</summary>
    Max,

    /// <summary>The one under its centre.</summary>
    Nearest,
}
