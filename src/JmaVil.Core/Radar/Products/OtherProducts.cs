using JmaVil.Grib;

namespace JmaVil.Core.Radar.Products;

/// <summary>JMA's files that decode like the served ones, and may come in the same bundles, but are not radar analyses.</summary>
internal static class OtherProducts
{
    /// <summary>What such a message is, in words for the one who sent it; null if it is none of these.</summary>
    public static string? NameOf(GribMessage message)
    {
        var header = message.Fields[0].Product;
        var isForecast =
            header.Template == 50009 || message.Fields.Any(field => field.Product is { ForecastTime: > 0 } or { ProcessType: 2 });
        return (header.Category, header.Number) switch
        {
            (1, 206) => "the soil water index (土壌雨量指数)",
            (1, 208) => "the landslide risk (土砂災害の危険度)",
            (193, 0) => "the tornado nowcast (竜巻発生確度ナウキャスト), a forecast",
            (193, 1) => "the lightning nowcast (雷ナウキャスト), a forecast",
            (1, _) when isForecast => "a precipitation forecast (降水予報)",
            _ => isForecast ? "a forecast" : null,
        };
    }
}
