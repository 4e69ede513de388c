using JmaVil.Core.Archives;
using JmaVil.Core.Catalog;
using JmaVil.Core.Products;
using JmaVil.Web.Hosting;

namespace JmaVil.Web.CommandLine;

/// <summary>Tells whoever started the server where it is, and what to try first.</summary>
internal static class Banner
{
    public static void Print(WebApplication app, TextWriter output)
    {
        var settings = app.Services.GetRequiredService<Settings>();
        var catalog = app.Services.GetRequiredService<FrameCatalog>();
        var address = Reachable(app.Urls.FirstOrDefault("http://localhost"));
        var firstRequest = Product.All.FirstOrDefault(product => catalog[product].Count > 0) is { } stored
            ? $"/v1/{stored}/point?lat=35.68&lon=139.77"
            : "/v1/products";
        var frames = Product.All.Sum(product => catalog[product].Count);
        var archive = settings.Demo
            ? "a throw-away one, deleted at exit, whatever --data says. Its frames are synthetic, not observed weather."
            : $"{app.Services.GetRequiredService<Archive>().Location}, {frames:N0} {(frames == 1 ? "frame" : "frames")}";

        output.WriteLine($"""
            JmaVil {Release.Version} is listening on {string.Join(" and ", app.Urls)}
              Map        {address}/
              Explorer   {address}/swagger
              Try        curl "{address}{firstRequest}"
              Archive    {archive}{(settings.WatchDirectory is { } folder ? $"\n  Watching   {folder}" : "")}
              Write key  {app.Services.GetRequiredService<WriteKey>().Location}
            """);
    }

    /// <summary>An address that means "every interface" is not one to connect to.</summary>
    private static string Reachable(string url) =>
        url.Replace("//[::]:", "//localhost:", StringComparison.Ordinal).Replace("//0.0.0.0:", "//localhost:", StringComparison.Ordinal);
}
