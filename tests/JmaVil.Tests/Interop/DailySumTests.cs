using System.Globalization;
using System.Text.RegularExpressions;
using JmaVil.Core.Radar.Products;
using JmaVil.Grib;
using JmaVil.Tests.Web;

namespace JmaVil.Tests.Interop;

/// <summary>Runs the guide's recipes for daily sums of an hourly cube, as they are printed.</summary>
[Slow]
public sealed class DailySumTests : IAsyncLifetime
{
    private const string Page = "docs/guides/engineering.md";

    /// <summary>The three JST days have 1, 10 and 100 mm in each hour, so an hour in the wrong day shows.</summary>
    private static readonly string[] Days = ["2021-07-01 24", "2021-07-02 240", "2021-07-03 2400"];

    private readonly Scratch folder = new();

    public async ValueTask InitializeAsync()
    {
        var table = new LevelTable(0, [0, 1, 10, 100]);
        var midnight = Made.Time("2021-07-01T00:00+09:00");
        var frames = from day in Enumerable.Range(0, 3)
                     let frame = Made.Frame("2021-07-01T00:00Z", levels => Array.Fill(levels, (byte)(2 + day)), Product.Rainfall, table)
                     from hour in Enumerable.Range(1, 24)
                     select frame.At(midnight.AddDays(day).AddHours(hour));
        await using var server = await TestServer.WithFramesAsync(frames);
        const string cube = "v1/rainfall/cube.nc?bbox=136.19,34.07,136.191,34.071&every=hour&from=2021-07-01&to=2021-07-03&tz=JST";
        folder.Write("hours.nc", await server.Http.GetByteArrayAsync(cube));
    }

    public ValueTask DisposeAsync()
    {
        folder.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task The_cdo_recipe_gives_each_JST_days_rain()
    {
        var cdo = Needs.Program("cdo");
        var recipe = ManualPage.Read(Page).Blocks("sh").Single(code => code.StartsWith("cdo ", StringComparison.Ordinal));

        await Child.RunAsync(Needs.Program("bash"), ["-ec", recipe], folder.Path);

        Assert.Equal(Days, DaysIn(await Child.RunAsync(cdo, ["-s", "outputtab,nohead,date,value", "days.nc"], folder.Path)));
    }

    [Fact]
    public async Task The_xarray_recipe_gives_each_JST_days_rain()
    {
        var python = await Needs.PythonAsync("xarray", "netCDF4");
        var recipe = ManualPage.Read(Page).Blocks("python").Single(code => code.Contains("resample", StringComparison.Ordinal));

        var script = folder.Write("days.py", $"{recipe}\nprint(days.isel(lat=0, lon=0).to_series().to_string())");

        Assert.Equal(Days, DaysIn(await Child.RunAsync(python, [script], folder.Path)));
    }

    private static IEnumerable<string> DaysIn(string output) => Regex.Matches(output, @"(\d{4}-\d\d-\d\d) +([\d.]+)")
        .Select(row => $"{row.Groups[1]} {double.Parse(row.Groups[2].ValueSpan, CultureInfo.InvariantCulture)}");
}
