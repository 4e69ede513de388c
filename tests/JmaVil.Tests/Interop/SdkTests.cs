using System.Text.Json.Nodes;

namespace JmaVil.Tests.Interop;

[Slow]
public sealed class SdkTests : IDisposable
{
    private static readonly string Document = Path.Combine(Needs.Repository, "docs/openapi.json");

    /// <summary>The tools must ask nobody for updates, and leave no build server behind.</summary>
    private static readonly (string, string)[] Quiet =
    [
        ("KIOTA_OFFLINE_ENABLED", "true"), ("KIOTA_CLI_TELEMETRY_OPTOUT", "true"), ("REDOCLY_TELEMETRY", "off"),
        ("REDOCLY_SUPPRESS_UPDATE_NOTICE", "true"), ("MSBUILDDISABLENODEREUSE", "1"), ("UseSharedCompilation", "false"),
    ];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task The_committed_document_is_the_one_that_is_served()
    {
        await using var server = await TestServer.StartAsync("JmaVil:PublicBaseUrl=http://localhost:8080");

        var served = await server.GetAsync("openapi/v1.json");

        Assert.True(
            JsonNode.DeepEquals(served, JsonNode.Parse(File.ReadAllText(Document))),
            "docs/openapi.json is out of date. Start the server and run: curl -o docs/openapi.json http://localhost:8080/openapi/v1.json");
        Assert.DoesNotMatch("oneOf|anyOf", served.ToJsonString());
    }

    [Fact]
    public async Task A_CSharp_client_from_Kiota_works()
    {
        var dotnet = Needs.Program("dotnet");
        CopyClient("csharp", "Directory.Packages.props", "global.json", ".config/dotnet-tools.json");

        await DotnetTools.RestoreAsync();
        await RunAsync(
            dotnet, "kiota", "generate", "-l", "CSharp", "-d", Document, "-o", "Generated", "-c", "JmaVilClient", "-n", "JmaVil.Client",
            "--ebc");
        await RunAsync(dotnet, "build", "-o", "out", "-p:RunAnalyzers=false");

        await CheckClientAsync(dotnet, "out/Client.dll");
    }

    [Fact]
    public async Task Both_OpenAPI_versions_pass_Redocly_and_give_a_TypeScript_client_that_works()
    {
        var node = Needs.Program("node");
        CopyClient("typescript");
        await NodePackages.LinkAsync("typescript", scratch);
        await using var server = await TestServer.StartAsync();
        var older = scratch.Write("older/openapi.json", await server.Http.GetStringAsync("openapi/v1-3.0.json"));
        Assert.StartsWith("3.0.", (string)JsonNode.Parse(File.ReadAllText(older))["openapi"], StringComparison.Ordinal);
        File.Copy(scratch["client.js"], scratch["older/client.js"]);

        await RunAsync(node, "node_modules/@redocly/cli/bin/cli.js", "lint", Document, older);
        await RunAsync(node, "generate.js", scratch.Write("openapi.json", File.ReadAllBytes(Document)), older);

        // Each copy of the client is checked against the types beside it.
        await RunAsync(
            node, "node_modules/typescript/bin/tsc", "--noEmit", "--strict", "--checkJs", "--allowJs", "--skipLibCheck",
            "--module", "nodenext", "client.js", "older/client.js");

        await CheckClientAsync(node, "client.js");
    }

    private async Task CheckClientAsync(string runtime, string client)
    {
        const string ReadKey = "test-read-key";
        await using var server = await TestServer.StartAsync($"JmaVil:ReadKey={ReadKey}");
        var file = scratch.Write("frame.bin", Made.Frame(
            "2005-04-07T23:20Z", levels => new byte[] { 141, 0 }.CopyTo(levels, (Made.TokyoRow * Made.Columns) + Made.TokyoColumn),
            flags: 2));

        var output = await RunAsync(runtime, client, server.Url, Api.Key, file, ReadKey);

        Assert.Equal($"""
            upload created
            point echo 89.50 53394611 1478
            radar 札幌 noEcho 22
            extract 89.5 missing 0.0
            points a 141
            stats 9600
            csv 53394611,2005-04-08T08:20:00+09:00,echo,89.5,kg/m2,true,value,10,10,0,
            tile {(await server.Http.GetByteArrayAsync($"v1/vil/tiles/latest/5/28/12@2x.png?min=5&key={ReadKey}")).Length}
            error 400 invalidParameter
            """, output.Trim());
    }

    private void CopyClient(string language, params string[] repositoryFiles)
    {
        foreach (var file in Directory.GetFiles(Path.Combine(Needs.Repository, "tests/clients", language)))
        {
            File.Copy(file, scratch[Path.GetFileName(file)]);
        }

        Array.ForEach(repositoryFiles, file => scratch.Write(file, File.ReadAllBytes(Path.Combine(Needs.Repository, file))));
    }

    private Task<string> RunAsync(string program, params string[] arguments) => Child.RunAsync(program, arguments, scratch.Path, Quiet);
}
