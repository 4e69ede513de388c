using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace JmaVil.Tests.Interop;

/// <summary>Generates the clients of <c>tests/clients</c>, compiles them with warnings as errors, and runs them.</summary>
[Slow]
public sealed class SdkTests : IDisposable
{
    private const string Released = "release-1.2.0", ReadKey = "test-read-key";

    private static readonly string Document = ApiDocumentTests.Committed;

    /// <summary>The tools must ask nobody for updates, and leave no build server behind.</summary>
    private static readonly (string, string)[] Quiet =
    [
        ("KIOTA_OFFLINE_ENABLED", "true"), ("KIOTA_CLI_TELEMETRY_OPTOUT", "true"), ("REDOCLY_TELEMETRY", "off"),
        ("REDOCLY_SUPPRESS_UPDATE_NOTICE", "true"), ("MSBUILDDISABLENODEREUSE", "1"), ("UseSharedCompilation", "false"),
    ];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_CSharp_client_from_Kiota_works()
    {
        CopyClient("csharp");
        await BuildWithKiotaAsync(Document);
        await using var server = await TestServer.StartAsync();

        var output = await RunClientAsync("dotnet", "out/Client.dll", server);

        Assert.Equal($"""
            upload Vil Created
            series a 89.5
            csv Tokyo,53394611,2005-04-07T23:20:00Z,echo,89.5
            places MultiPolygon none
            watch 2 Ja Mean
            tile {(await server.Http.GetByteArrayAsync("v1/vil/tiles/latest/5/28/12.png?style=nws")).Length}
            error 404
            """, output);
    }

    [Fact]
    public async Task A_CSharp_client_from_NSwag_works_and_calls_every_v1_operation()
    {
        CopyClient("nswag");
        await BuildAsync(
            "nswag", "openapi2csclient", $"/input:{Document}", "/output:JmaVilClient.cs", "/classname:JmaVilClient",
            "/namespace:JmaVil.Client", "/GenerateOptionalParameters:true");
        await using var demo = new ExampleServer();
        await demo.InitializeAsync();
        await demo.HitWatchAsync();
        var calls = demo.Calls.Where(call => call.Operation.Path.StartsWith("/v1/", StringComparison.Ordinal)).Select(call => new
        {
            id = call.Operation.Id,
            arguments = call.Operation.Parameters.ToDictionary(parameter => (string)parameter["name"], parameter => parameter["example"]),
            body = call.Body,
        }).ToList();

        var output = await RunClientAsync(
            "dotnet", "out/Client.dll", demo.Server, scratch.Write("calls.json", JsonSerializer.Serialize(calls)));

        Assert.Equal($"""
            upload Vil Created
            points a=Echo b=Outside
            stats 89.5, state absent
            csv 53394611,2005-04-07T23:20:00Z,echo,89.5
            error 404 FrameNotFound
            {string.Join('\n', calls.Select(call => $"called {call.id}"))}
            """, output);
    }

    [Fact]
    public async Task Both_OpenAPI_versions_pass_Redocly_and_give_a_TypeScript_client_that_works_and_refuses_misspellings()
    {
        CopyClient("typescript");
        await NodePackages.LinkAsync("typescript", scratch);
        await using var server = await TestServer.StartAsync();
        var older = scratch.Write("older/openapi.json", await server.Http.GetStringAsync("openapi/v1-3.0.json"));
        Assert.StartsWith("3.0.", (string)JsonNode.Parse(File.ReadAllText(older))["openapi"], StringComparison.Ordinal);
        File.Copy(scratch["client.js"], scratch["older/client.js"]);

        await RunAsync("node", "node_modules/@redocly/cli/bin/cli.js", "lint", Document, older);
        await RunAsync("node", "node_modules/openapi-typescript/bin/cli.js", Document, "-o", "api.d.ts");
        await RunAsync("node", "generate.js", older);

        // Each copy of the client is checked against the types beside it.
        await RunAsync(
            "node", "node_modules/typescript/bin/tsc", "--noEmit", "--strict", "--checkJs", "--allowJs", "--skipLibCheck",
            "--module", "nodenext", "client.js", "misspellings.ts", "older/client.js");

        Assert.Equal("""
            upload vil created
            storms MultiPolygon 89.5
            episodes 2005-04-07T23:20:00Z
            csv Tokyo 6400
            error true
            """, await RunClientAsync("node", "client.js", server));
    }

    [Fact]
    public async Task The_last_releases_CSharp_client_still_works()
    {
        CopyClient(Released);
        File.Copy(PathOf("csharp/Client.csproj"), scratch["Client.csproj"]);
        await BuildWithKiotaAsync(scratch.Write("openapi.json", ReleasedDocument()));

        await CheckReleasedClientAsync("dotnet", "out/Client.dll");
    }

    /// <summary>Its generated types are gone when it runs, so they need not be made again.</summary>
    [Fact]
    public async Task The_last_releases_TypeScript_client_still_works()
    {
        CopyClient(Released);
        File.Copy(PathOf("typescript/package.json"), scratch["package.json"]);
        await NodePackages.LinkAsync("typescript", scratch);

        await CheckReleasedClientAsync("node", "client.js");
    }

    internal static string ReleasedDocument()
    {
        using var reader =
            new StreamReader(new GZipStream(File.OpenRead(PathOf($"{Released}/openapi.json.gz")), CompressionMode.Decompress));
        return reader.ReadToEnd();
    }

    private static string PathOf(string clientFile) => Path.Combine(Needs.Repository, "tests/clients", clientFile);

    private async Task CheckReleasedClientAsync(string runtime, string client)
    {
        await using var server = await TestServer.StartAsync($"JmaVil:ReadKey={ReadKey}");

        var output = await RunClientAsync(runtime, client, server, ReadKey);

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
            """, output);
    }

    private void CopyClient(string folder)
    {
        foreach (var file in Directory.GetFiles(PathOf(folder)))
        {
            File.Copy(file, scratch[Path.GetFileName(file)]);
        }
    }

    private Task BuildWithKiotaAsync(string document) =>
        BuildAsync(
            "kiota", "generate", "-l", "CSharp", "-d", document, "-o", "Generated", "-c", "JmaVilClient", "-n", "JmaVil.Client", "--ebc");

    private async Task BuildAsync(params string[] generator)
    {
        foreach (var file in new[] { "Directory.Packages.props", "global.json", ".config/dotnet-tools.json" })
        {
            scratch.Write(file, File.ReadAllBytes(Path.Combine(Needs.Repository, file)));
        }

        await DotnetTools.RestoreAsync();
        await RunAsync("dotnet", generator);
        await RunAsync("dotnet", "build", "-o", "out", "-p:RunAnalyzers=false");
    }

    private async Task<string> RunClientAsync(string runtime, string client, Api server, params string[] more) =>
        (await RunAsync(runtime, [client, server.Url, Api.Key, scratch.Write("frame.bin", ExampleServer.Upload), .. more])).Trim();

    private Task<string> RunAsync(string program, params string[] arguments) =>
        Child.RunAsync(Needs.Program(program), arguments, scratch.Path, Quiet);
}
