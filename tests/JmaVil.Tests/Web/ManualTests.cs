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
    public async Task The_guides_have_something_to_find()
    {
        var tokyo = (await demo.Server.GetAsync($"v1/vil/episodes?{Made.Tokyo}&radiusKm=5&threshold=30"))["places"][0];

        Assert.InRange((int)tokyo["days"], 6, 8);
    }

    private Task RunInBashAsync(string page) => RunAsync(page, "page.sh", "set -euxo pipefail", script =>
        new Child(Needs.Program("bash"), [script], folder.Path, ("CURL_HOME", folder.Path)));

    /// <summary>Runs a page's blocks of curl commands as one script.</summary>
    private async Task RunAsync(string name, string scriptName, string preamble, Func<string, Child> startShell)
    {
        Needs.Program("curl");
        var page = ManualPage.Read(name)
            .With("http://localhost:8080", demo.Server.Url)
            .With("http://127.0.0.1:9000/hook", demo.Receiver.Url)
            .With("demo-key", Api.Key);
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
        internal TestServer Server { get; private set; }

        internal Receiver Receiver { get; } = new();

        public async ValueTask InitializeAsync()
        {
            Server = await TestServer.StartAsync("demo=true", Receiver.Allowed);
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
        }
    }
}
