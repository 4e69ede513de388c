using JmaVil.Core.Measures;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Core.Storms;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Endpoints.Storms;

internal static class StormRoutes
{
    public static void MapStorms(this IEndpointRouteBuilder product) => product.MapRead("/storms", Find)
        .Describe("getStorms", "Get the storms as GeoJSON, strongest first", "A storm is an 8-connected region at or above the threshold.")
        .WithTags("Areas").Produces<StormCollection>(contentType: ApiJson.GeoJsonType)
        .DrawnFromFrames(
            alsoFrom: (resolved, catalog) => EchoTops.ApplyTo(resolved) ? EchoTops.For(resolved, catalog)?.Revision ?? "" : null)
        .Heavy();

    private static async Task<JsonHttpResult<StormCollection>> Find(
        StormQuery wanted, GridQuery query, GridReader grids, FrameReader frames, FrameCatalog catalog, HttpContext context)
    {
        var (resolved, cancel) = (query.Resolved, context.RequestAborted);
        using var values = await grids.OpenAsync(resolved, cancel);
        var tops = EchoTops.For(resolved, catalog) is { } entry
            ? context.KeepUntilSent(await frames.OpenAsync<Frame>(entry, cancel)).Value
            : null;
        var threshold = wanted.Threshold ?? resolved.Quantity.StormThreshold;
        var storms = Storm.FindAll(values.Value, threshold, wanted.MinAreaKm2, wanted.Window, cancel);
        var features = storms.Select((storm, index) => StormFeature.Of(storm, index, resolved.Product.Grid, tops));
        var isTest = resolved.Entry.IsTest || tops?.Entry.IsTest == true;
        var collection = new StormCollection(
            resolved.Entry.Time, resolved.Quantity.Unit, isTest, resolved.Measure.Id, resolved.SpanMinutes,
            resolved.CountAbsentMinutes(), threshold, features, resolved.Estimated);
        return TypedResults.Json(collection, contentType: ApiJson.GeoJsonType);
    }

    internal sealed record StormQuery(double? Threshold, double MinAreaKm2, Window Window) : IQuery<StormQuery>
    {
        private static readonly Parameter Floor = new("threshold", 10.0,
            "The lowest value in a storm. By default 10 kg/m² for VIL, 30 for mm/h and mm, 10 km for echo tops, " +
            "and for a total the start of its orange class.");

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
            return new StormQuery(Floor.Read(context, Numbers.ParseValue), MinArea.Read(context, Numbers.ParseValue) ?? 4, window);
        }
    }
}
