using JmaVil.Core.Catalog;
using JmaVil.Core.Grids;
using JmaVil.Core.Storms;
using JmaVil.Core.Times;
using JmaVil.Web.Extracts;
using JmaVil.Web.Frames;
using JmaVil.Web.Products;

namespace JmaVil.Web.Storms;

internal static class StormRoutes
{
    public static void MapStorms(this IEndpointRouteBuilder product) => product.MapRead("/storms", Find)
        .Describe("getStorms", "Get the storms as GeoJSON, strongest first", "A storm is an 8-connected region at or above the threshold.")
        .WithTags("Areas").Produces<StormCollection>(contentType: ApiJson.GeoJsonType)
        .DrawnFromFrameOrSwath(alsoFrom: (entry, catalog) => EchoTops.ApplyTo(entry) ? EchoTops.For(entry, catalog)?.Revision ?? "" : null)
        .Heavy();

    private static async Task<JsonHttpResult<StormCollection>> Find(
        FrameQuery query, StormQuery wanted, FrameCatalog catalog, CancellationToken cancel)
    {
        var frame = await query.OpenAsync();
        var tops = EchoTops.For(frame.Entry, catalog) is { } entry
            ? await query.OpenAsync(entry.Product, new TimeChoice(entry.Time))
            : null;
        var storms = Storm.FindAll(frame, wanted.Threshold, wanted.MinAreaKm2, wanted.Window, cancel);
        var features = storms.Select((storm, index) => StormFeature.Of(storm, index, frame.Grid, tops));
        var isTest = frame.Entry.IsTest || tops?.Entry.IsTest == true;
        return TypedResults.Json(
            new StormCollection(frame.Entry.Time, frame.Product.Unit, isTest, wanted.Threshold, features),
            contentType: ApiJson.GeoJsonType);
    }

    internal sealed record StormQuery(double Threshold, double MinAreaKm2, Window Window) : IQuery<StormQuery>
    {
        private static readonly Parameter Floor = new("threshold", 10.0,
            "The lowest value in a storm. By default 10 kg/m² for VIL, 30 for mm/h and mm, and 10 km for echo tops.");

        private static readonly Parameter MinArea = new("minAreaKm2", 4.0, "Smaller storms are left out. 4 by default.");

        public static Parameter[] Parameters =>
        [
            Floor, MinArea,
            BoxQuery.Bbox with { Example = "129,30,146,46", Description = "Selects the storms that reach into it, whole." },
        ];

        public static StormQuery Read(HttpContext context)
        {
            var product = ProductQuery.ProductOf(context);
            var window = BoxQuery.Bbox.Read(context) is { } box ? product.Grid.WindowOver(Box.Parse(box)) ?? default : product.Grid.Whole;
            return new StormQuery(
                Floor.Read(context, Numbers.ParseValue) ?? product.StormThreshold, MinArea.Read(context, Numbers.ParseValue) ?? 4, window);
        }
    }
}
