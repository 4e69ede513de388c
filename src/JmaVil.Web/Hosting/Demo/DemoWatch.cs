using JmaVil.Core.Alerts.Watches;
using JmaVil.Core.Places;
using JmaVil.Core.Places.Files;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Web.Hosting.Demo;

/// <summary>A shared, staged watch on constructed road sections in the demo's rain. Its numbers are no road office's limits.</summary>
internal static class DemoWatch
{
    public const string Id = "example-roads";

    private static readonly WatchSettings Settings = new(
        Product.Intensity.Id, Threshold: null, RadiusKm: null, ClearMinutes: 30, Url: null, Secret: null, NoticeFormat.Json, Language.En,
        Stages:
        [
            new("caution (example)", "continuous:3h:2mm>=[exampleCaution]", ClearMinutes: 30),
            new("slow (example)", "continuous:3h:2mm>=[exampleSlow]", ClearMinutes: 60),
            new("closed (example)", "continuous:3h:2mm>=[exampleClosed] or total:1h>=80", ClearMinutes: 180),
        ],
        Shared: true);

    private static ReadOnlySpan<byte> Sections => """
        id,name,exampleCaution,exampleSlow,exampleClosed,WKT
        owase,尾鷲～熊野 (example),120,160,200,"LINESTRING(136.19 34.07,136.15 33.97,136.10 33.89)"
        odai,大台～紀北 (example),100,150,400,"LINESTRING(136.41 34.39,136.37 34.29,136.33 34.21)"
        shingu,新宮～那智勝浦 (example),60,250,350,"LINESTRING(135.99 33.72,135.97 33.66,135.93 33.62)"
        ise,松阪～伊勢 (example),180,230,300,"LINESTRING(136.53 34.58,136.62 34.53,136.71 34.49)"
        hamamatsu,浜松～磐田 (example),150,200,250,"LINESTRING(137.73 34.71,137.85 34.72)"
        kofu,甲府～韮崎 (example),100,150,200,"LINESTRING(138.57 35.66,138.45 35.71)"
        """u8;

    public static async Task CreateAsync(WatchStore store, CancellationToken cancel)
    {
        var body = Sections.ToArray();
        await store.PutAsync(Id, Settings, cancel);
        await store.PutPlacesAsync(Id, PlaceReader.Read(body, new PlaceOptions()), body, cancel);
    }
}
