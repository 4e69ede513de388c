using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Endpoints.Radars;

internal static class RadarRoutes
{
    public static void MapRadars(this IEndpointRouteBuilder product)
    {
        var radars = product.MapGroup("").WithTags("Radars");
        radars.MapRead("/radars", GetList).Describe("getRadars", "Get each radar's status in a frame").DrawnFromFrames();
        radars.MapRead("/radars.geojson", GetFeatures)
            .Describe("getRadarsGeoJson", "Get the radars as GeoJSON points", "The two SP slots have no position, and are left out.")
            .Produces<RadarCollection>(contentType: ApiJson.GeoJsonType).DrawnFromFrames();
    }

    private static async Task<Ok<RadarList>> GetList(FrameQuery query, FrameReader frames, CancellationToken cancel) =>
        TypedResults.Ok(await ListAsync(query, frames, cancel));

    private static async Task<JsonHttpResult<RadarCollection>> GetFeatures(FrameQuery query, FrameReader frames, CancellationToken cancel)
    {
        var list = await ListAsync(query, frames, cancel);
        var features = list.Radars.Where(radar => radar.Lat is not null)
            .Select(radar => new RadarFeature(radar.Id, new PointGeometry([radar.Lon!.Value, radar.Lat!.Value]), radar));
        return TypedResults.Json(new RadarCollection(list.Time, list.Raw, [.. features]), contentType: ApiJson.GeoJsonType);
    }

    private static async Task<RadarList> ListAsync(FrameQuery query, FrameReader frames, CancellationToken cancel)
    {
        using var lease = await frames.OpenAsync<Frame>(query.Entry, cancel);
        var frame = lease.Value;
        var radars = RadarFlags.Of(frame.Header.Product).Statuses.Select(slot => new RadarReport(
            slot.Radar.Id, slot.Radar.Name, slot.Radar.NameJa, slot.Status, slot.Radar.Wmo, slot.Radar.Latitude, slot.Radar.Longitude,
            slot.Radar.Altitude));
        return new RadarList(frame.Entry.Time, ApiJson.Hex(frame.Header.Product.RadarFlags1 ?? ulong.MaxValue), [.. radars]);
    }
}

/// <summary>The radar flags of a frame.</summary>
/// <param name="Time">The frame's time.</param>
/// <param name="Raw">Octets 59-66 of section 4, as 16 hex digits.</param>
/// <param name="Radars">In slot order. Empty for template 4.50011, whose layout is not known.</param>
internal sealed record RadarList(DateTime Time, string Raw, IReadOnlyList<RadarReport> Radars) : Answer;

/// <summary>A radar and its status. The two SP slots have no WMO number or position. Altitude is in metres.</summary>
internal sealed record RadarReport(
    string Id, string Name, string NameJa, RadarStatus Status, int? Wmo, double? Lat, double? Lon, double? Altitude);

/// <summary>A GeoJSON FeatureCollection of radars.</summary>
internal sealed record RadarCollection(DateTime Time, string Raw, IReadOnlyList<RadarFeature> Features) : GeoJsonAnswer;

/// <summary>A radar as a GeoJSON Feature.</summary>
internal sealed record RadarFeature(string Id, PointGeometry Geometry, RadarReport Properties) : GeoJson("Feature");

/// <summary>A GeoJSON Point: longitude, latitude.</summary>
internal sealed record PointGeometry(IReadOnlyList<double> Coordinates) : GeoJson("Point");
