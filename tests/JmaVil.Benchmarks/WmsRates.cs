using JmaVil.Core.Rendering.Tiles;

namespace JmaVil.Benchmarks;

/// <summary>
/// Maps of 1,024 × 768 a second, beside MapServer's own WMS. The views are spread evenly over zooms 5 to 10, from all of Japan to one
/// city, each around an echo. In EPSG:4326, the GeoTIFF's own system, MapServer need not reproject. Its quickest format counts.
/// </summary>
internal static class WmsRates
{
    private const int Width = 1024, Height = 768, FirstZoom = 5, Zooms = 6, ViewsPerZoom = 8;

    public static async Task MeasureAsync(Work work, Report report)
    {
        using var scratch = new Scratch();
        using var server = await HttpRates.StartAsync(work, scratch, ServerProcess.Assembly, tileMegabytes: 0);
        using var peer = await MapServer.StartAsync(work.Frame, staticFile: []);
        foreach (var crs in (string[])["EPSG:3857", "EPSG:4326"])
        {
            var paths = PathsOf(work, crs);
            var peerPaths = Array.ConvertAll(
                MapServer.MapFormats, format => paths.ConvertAll(path => path.Replace("image/png", format, StringComparison.Ordinal)));
            var (ours, theirs) = (await HttpRates.FetchAsync(server, paths), await HttpRates.FetchAsync(peer.Nginx, peerPaths[0]));
            var agreement = ours.Zip(theirs, Agreement).TakeLast(2 * ViewsPerZoom).Average();
            Assert.InRange(agreement, 0.95, 1);

            var median = await Wrk.InTurnsAsync([(server, paths), .. peerPaths.Select(each => ((Api)peer.Nginx, each))]);
            report.AddRatio($"WMS maps a second in {crs} ÷ MapServer's", median[0], median[1..].Max(), "a second");
            report.AddRatio(
                $"Mean map size in {crs} ÷ MapServer's", ours.Average(map => map.Length), theirs.Average(map => map.Length), "bytes");
            report.Add(
                $"Coloured pixels in {crs} that agree with MapServer's", $"{agreement:P2}",
                "zooms 9 and 10, where neither has to choose among cells");
        }
    }

    /// <summary>Among the pixels that either has coloured, so that a blank map agrees with nothing.</summary>
    private static double Agreement(byte[] ours, byte[] theirs) => Pictures.Colors(ours).Zip(Pictures.Colors(theirs))
        .Where(pixel => (pixel.First | pixel.Second) != 0).Average(pixel => pixel.First == pixel.Second ? 1 : 0);

    private static List<string> PathsOf(Work work, string crs)
    {
        var places = work.Places();
        return [.. Enumerable.Range(0, Zooms * ViewsPerZoom).Select(view =>
        {
            var place = places[((view % ViewsPerZoom * Zooms) + (view / ViewsPerZoom)) * places.Count / (Zooms * ViewsPerZoom)].Query;
            var degrees = Array.ConvertAll(place.Split('&'), part => double.Parse(part.Split('=')[1], provider: null));
            var ((x, y), world) = crs == "EPSG:3857"
                ? (MapView.ToMetres(degrees[1], degrees[0]), 2 * MapView.HalfWorldMetres)
                : ((degrees[1], degrees[0]), 360);
            var half = world / (TileAddress.StandardSize << (FirstZoom + (view / ViewsPerZoom))) / 2;
            return $"wms?SERVICE=WMS&VERSION=1.1.1&REQUEST=GetMap&LAYERS={work.Frame.Product}&STYLES=&FORMAT=image/png&TRANSPARENT=TRUE" +
                $"&WIDTH={Width}&HEIGHT={Height}&SRS={crs}" +
                $"&BBOX={x - (Width * half)},{y - (Height * half)},{x + (Width * half)},{y + (Height * half)}";
        })];
    }
}
