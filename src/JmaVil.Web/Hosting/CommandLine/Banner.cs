using System.Net;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Archives;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Web.Configuration;
using JmaVil.Web.Hosting.Demo;

namespace JmaVil.Web.Hosting.CommandLine;

/// <summary>Tells whoever started the server where it is, and what to try first.</summary>
internal static partial class Banner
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

        WarnIfOpen(app.Urls, settings, app.Logger);

        // In Windows PowerShell, curl is the name of another command.
        var curl = OperatingSystem.IsWindows() ? "curl.exe" : "curl";
        List<string> lines =
        [
            $"JmaVil {Release.Version} is listening on {string.Join(" and ", app.Urls)}",
            $"  Map        {address}/",
            $"  Explorer   {address}/swagger",
            $"  Try        {curl} {(settings.ReadKey is null ? "" : "-u reader ")}\"{address}{firstRequest}\"",
            $"  Archive    {archive}",
        ];
        if (settings.Demo)
        {
            lines.Add($"  Status     {address}/v1/watches/{DemoWatch.Id}/status (a watch on roads, with example limits)");
        }

        if (settings.WatchDirectory is { } folder)
        {
            lines.Add($"  Watching   {folder}");
        }

        if (settings.ReadKey is not null)
        {
            lines.Add("  Read key   in the setting JmaVil:ReadKey. Give it as the password, with any user name");
        }

        lines.Add($"  Write key  {app.Services.GetRequiredService<WriteKey>().Location}");
        output.WriteLine(string.Join(Environment.NewLine, lines));
    }

    /// <summary>The warning goes to the log, which is all that a Windows service has.</summary>
    public static void WarnIfOpen(IEnumerable<string> urls, Settings settings, ILogger logger)
    {
        if (settings.ReadKey is null && urls.FirstOrDefault(IsBeyondLoopback) is { } url)
        {
            LogOpenToNetwork(logger, url);
        }
    }

    private static bool IsBeyondLoopback(string url)
    {
        var address = BindingAddress.Parse(url);
        var isLoopback = address.Host == "localhost" || address.Host.EndsWith(".localhost", StringComparison.Ordinal)
            || (IPAddress.TryParse(address.Host, out var ip) && IPAddress.IsLoopback(ip));
        return !isLoopback && !address.IsUnixPipe && !address.IsNamedPipe;
    }

    /// <summary>An address that means "every interface" is not one to connect to.</summary>
    private static string Reachable(string url) =>
        url.Replace("//[::]:", "//localhost:", StringComparison.Ordinal).Replace("//0.0.0.0:", "//localhost:", StringComparison.Ordinal);

    [LoggerMessage(LogLevel.Warning, "Anyone who can reach {Url} can read all data, JMA's files too. Set JmaVil:ReadKey to need a key.")]
    private static partial void LogOpenToNetwork(ILogger logger, string url);
}
