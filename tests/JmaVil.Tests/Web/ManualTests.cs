using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace JmaVil.Tests.Web;

/// <summary>Runs the manual's commands as they are printed. docs/develop/tests.md says what a page may count on.</summary>
[Slow]
public sealed class ManualTests(ManualTests.Demo demo) : IClassFixture<ManualTests.Demo>, IDisposable
{
    /// <summary>Has curl fail on an error status, and name the parameters that the server ignored.</summary>
    private const string StrictCurl = """
        silent
        show-error
        fail-with-body
        noproxy = "*"
        write-out = "\nignored=[%header{x-ignored-parameters}]\n"
        """;

    private const string StrictPowerShell = """
        $ErrorActionPreference = "Stop"
        $PSNativeCommandUseErrorActionPreference = $true
        Set-Location $PSScriptRoot
        """;

    private readonly Scratch folder = new();

    public static TheoryData<string> BashPages => [.. PagesWithCommands.Select(page => page.Name)];

    public static TheoryData<string> PowerShellPages =>
        [.. PagesWithCommands.Where(page => page.Text.Contains("PowerShell 7", StringComparison.Ordinal)).Select(page => page.Name)];

    private static IEnumerable<ManualPage> PagesWithCommands => ManualPage.All.Where(page => page.CurlBlocks.Any());

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(BashPages))]
    public Task The_curl_commands_work_on_the_demo_in_bash(string page) => RunInBashAsync(page);

    [Theory]
    [MemberData(nameof(PowerShellPages))]
    public async Task The_curl_commands_work_on_the_demo_in_PowerShell(string page)
    {
        var dotnet = Needs.Program("dotnet");
        await DotnetTools.RestoreAsync();

        await RunAsync(page, "page.ps1", StrictPowerShell, script => new Child(
            dotnet, ["pwsh", "-NoProfile", "-NonInteractive", "-File", script], Needs.Repository,
            ("CURL_HOME", folder.Path), ("POWERSHELL_TELEMETRY_OPTOUT", "1"), ("POWERSHELL_UPDATECHECK", "Off")));
    }

    [Fact]
    public async Task The_insurers_guide_turns_a_workbook_of_policies_into_a_footprint_and_those_exposed()
    {
        await RunInBashAsync("docs/guides/insurance.md");

        var rows = File.ReadAllLines(folder["exposed.csv"]).Select(line => line.Split(',')).ToList();
        string[] Column(string name) => [.. rows.Skip(1).Select(row => row[Array.IndexOf(rows[0], name)])];
        var bands = JsonNode.Parse(File.ReadAllText(folder["footprint.geojson"]))["features"].AsArray();

        Assert.Equal(["120000000", "8500000", "1000000"], Column("保険金額"));
        Assert.Equal([true, false, false], Column("max").Select(max => double.TryParse(max, provider: null, out var peak) && peak >= 30));
        Assert.Equal(["", "", "noPosition"], Column("state"));
        Assert.Contains(bands, band => (int)band["properties"]["min"] == 30 && (int)band["properties"]["cells"] > 0);
    }

    [Fact]
    public async Task The_Python_example_reads_a_grid_the_storms_and_a_cube()
    {
        var python = await Needs.PythonAsync("geopandas", "rasterio", "xarray", "netCDF4");
        var script = OnDemo("docs/guides/engineering.md").Blocks("python")
            .Single(code => code.Contains("geopandas", StringComparison.Ordinal));

        var output = await Child.RunAsync(python, [folder.Write("example.py", script)], folder.Path, ("no_proxy", "*"));

        Assert.Matches(@"(?s)\[[\d.]+\] \('kg/m2',\).*max +areaKm2\n0 .*Name: vil, .*float32", output);
    }

    [Fact]
    public async Task The_GDAL_command_saves_a_picture_from_the_WMTS()
    {
        var (bash, _) = (Needs.Program("bash"), Needs.Program("gdal_translate"));
        var command = OnDemo("docs/reference/ogc.md").Blocks("sh")
            .Single(code => code.StartsWith("gdal_translate", StringComparison.Ordinal));

        await Child.RunAsync(bash, ["-ec", command], folder.Path, ("no_proxy", "*"), ("GDAL_ENABLE_WMS_CACHE", "NO"));
        var info = await Child.RunAsync(Needs.Program("gdalinfo"), ["-mm", "kanto.tif"], folder.Path);

        Assert.Matches(@"ColorInterp=Alpha\s+Computed Min/Max=0.000,255.000", info);
    }

    [Fact]
    public async Task The_guides_have_something_to_find()
    {
        var tokyo = (await demo.Server.GetAsync($"v1/vil/episodes?{Made.Tokyo}&radiusKm=5&threshold=30"))["places"][0];

        Assert.InRange((int)tokyo["days"], 6, 8);
    }

    private ManualPage OnDemo(string name) => ManualPage.Read(name)
        .With("http://localhost:8080", demo.Server.Url)
        .With("http://127.0.0.1:9000/hook", demo.Receiver.Url)
        .With("demo-key", Api.Key);

    private Task RunInBashAsync(string page) => RunAsync(page, "page.sh", "set -euxo pipefail", script =>
        new Child(Needs.Program("bash"), [script], folder.Path, ("CURL_HOME", folder.Path)));

    /// <summary>Runs a page's blocks of curl commands as one script.</summary>
    private async Task RunAsync(string name, string scriptName, string preamble, Func<string, Child> startShell)
    {
        Needs.Program("curl");
        var page = OnDemo(name);
        ManualPage.Read("README.md").SaveTables(folder);
        page.SaveTables(folder);
        folder.Write("frame.bin", await demo.Server.Http.GetByteArrayAsync("v1/vil/frames/latest/grib2"));
        folder.Write("data/write.key", Api.Key);
        folder.Write(".curlrc", StrictCurl);
        var commands = string.Concat(page.CurlBlocks);

        // Around midnight in Japan, the new day has no frame yet.
        if (DateTime.UtcNow.AddHours(9).AddMinutes(5).TimeOfDay < TimeSpan.FromMinutes(70))
        {
            commands = commands.Replace("=today", "=yesterday", StringComparison.Ordinal);
        }

        using var shell = startShell(folder.Write(scriptName, $"{preamble}\n{commands}"));

        Assert.True(await shell.ExitAsync() == 0, shell.Output);
        Assert.Contains("ignored=[]", shell.Output, StringComparison.Ordinal);
        Assert.DoesNotMatch(@"ignored=\[[^\]]", shell.Output);
    }

    /// <summary>The demo, once it has stored its past days.</summary>
    public sealed class Demo : IAsyncLifetime
    {
        /// <summary>A port that is held and never listens, so that the guides can set up mail, and it goes nowhere.</summary>
        private readonly Socket noMailServer = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);

        internal TestServer Server { get; private set; }

        internal Receiver Receiver { get; } = new();

        public async ValueTask InitializeAsync()
        {
            noMailServer.Bind(new IPEndPoint(IPAddress.Loopback, 0));
            Server = await TestServer.StartAsync(
                "demo=true", $"JmaVil:Smtp=smtp://{noMailServer.LocalEndPoint}", SmtpServer.Sender, Receiver.Allowed);
            await Soon.TrueAsync(async () =>
            {
                var products = (await Server.GetAsync("v1/products"))["products"].AsArray();
                var frames = products.ToDictionary(product => (string)product["id"], product => (int)product["frameCount"]);
                return frames["vil"] >= 13 + (6 * 12) && frames["rainfall"] >= 96 && frames["intensity"] >= 150;
            });
        }

        public async ValueTask DisposeAsync()
        {
            await Server.DisposeAsync();
            Receiver.Dispose();
            noMailServer.Dispose();
        }
    }
}
