using System.Net;
using System.Text.Json.Nodes;
using JmaVil.Tests.Web;
using Json.Schema;

namespace JmaVil.Tests.Interop;

/// <summary>The form of <c>docs/openapi.json</c>, and that it is true.</summary>
public sealed class ApiDocumentTests
{
    internal static readonly string Committed = Path.Combine(Needs.Repository, "docs/openapi.json");

    private static readonly JsonNode Document = JsonNode.Parse(File.ReadAllText(Committed));

    [Fact]
    [Slow]
    public async Task The_committed_document_is_the_one_that_is_served()
    {
        await using var server = await TestServer.StartAsync("JmaVil:PublicBaseUrl=http://localhost:8080");

        Assert.True(
            JsonNode.DeepEquals(await server.GetAsync("openapi/v1.json"), Document),
            "docs/openapi.json is out of date. Start the server and run: curl -o docs/openapi.json http://localhost:8080/openapi/v1.json");
    }

    [Fact]
    public void Every_released_operation_keeps_its_id()
    {
        static IEnumerable<string> Ids(JsonNode document) =>
            ApiOperation.AllIn(document).Select(each => $"{each.Id} {each.Method} {each.Path}");

        Assert.Empty(Ids(JsonNode.Parse(SdkTests.ReleasedDocument())).Except(Ids(Document)));
        Assert.Distinct(ApiOperation.AllIn(Document).Select(operation => operation.Id));
    }

    [Fact]
    public void Each_operation_has_a_summary_of_one_line_and_describes_its_parameters_and_errors() =>
        Assert.All(ApiOperation.AllIn(Document), operation =>
        {
            Assert.Matches(@"^[^\n]{10,80}\z", (string)operation.Node["summary"]);
            Assert.Contains("500 internalError", (string)operation.Node["responses"]["default"]["description"], StringComparison.Ordinal);
            Assert.All(operation.Parameters, parameter => Assert.NotEmpty((string)parameter["description"]));
        });

    [Fact]
    public void Every_enum_and_every_object_is_a_named_component_and_no_enum_is_there_twice()
    {
        var named = Document["components"]["schemas"].AsObject().Select(schema => schema.Value).ToList();

        var anonymous = ObjectsIn(Document).Where(node => node["enum"] is JsonArray || IsObjectSchema(node)).Except(named);

        Assert.Empty(anonymous.Select(node => node.GetPath()));
        Assert.Distinct(named.Select(schema => schema["enum"]?.ToJsonString()).OfType<string>());
    }

    [Fact]
    public void Each_route_that_takes_places_takes_a_file_and_one_that_answers_with_a_table_nothing_else()
    {
        var operations =
            ApiOperation.AllIn(Document).FindAll(each => each.Parameters.Any(parameter => $"{parameter["name"]}" == "latColumn"));

        Assert.Contains(operations, each => each.Id == "postEpisodesCsv");
        Assert.All(operations, operation =>
        {
            var types = operation.Node["requestBody"]["content"].AsObject().Select(content => content.Key).ToList();
            Assert.Contains("application/octet-stream", types);
            Assert.True(types.Count == 1 || !operation.Path.EndsWith(".csv", StringComparison.Ordinal));
        });
    }

    [Fact]
    [Slow]
    public async Task Every_operation_works_on_the_demo_with_its_examples_and_answers_as_its_schema_says()
    {
        await using var demo = new ExampleServer();
        await demo.InitializeAsync();
        await demo.HitWatchAsync();
        var faults = new List<string>();

        // What is read of the demo's own watch is also read of the one that was hit, which has more to say.
        var requests = from call in demo.Calls
                       let url = call.Operation.UrlWith(example => example)
                       from each in new[] { url, url.Replace("example-roads", "depots", StringComparison.Ordinal) }.Distinct()
                       select (call.Operation, each, call.Body);
        foreach (var (operation, url, body) in requests)
        {
            using var request = new HttpRequestMessage(operation.Method, url);
            request.Content = body is null ? null : new ByteArrayContent(body);
            request.Headers.Authorization = new("Bearer", Api.Key);
            using var response = await demo.Server.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
            faults.AddRange((await FaultsOfAsync(operation, response, demo.Document)).Select(fault => $"{operation.Id}: {fault}"));
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Fact]
    [Slow]
    public async Task Errors_and_places_with_no_position_or_with_blank_columns_are_as_their_schemas_say()
    {
        const string Places = "name,mesh,note\nTokyo,53394611,\nNowhere,,x";
        await using var server = await TestServer.WithFramesAsync(ExampleServer.Upload);
        await server.WriteAsync(HttpMethod.Put, "v1/watches/a", new StringContent("""{"product": "vil"}"""));
        await server.WriteAsync(HttpMethod.Put, "v1/watches/a/places", new StringContent(Places));
        (string Schema, JsonNode Answer)[] answers =
        [
            ("Problem", await server.Http.GetAsync("v1/rainfall/radars").IsProblemAsync(404, "frameNotFound")),
            ("IngestProblem", await server.UploadAsync([1, 2, 3]).IsProblemAsync(422, "nothingUsable")),
            ("PlaceCollection", await server.PostAsync("v1/places", Places)),
            ("PointReadings", await server.PostAsync("v1/vil/points?radars=true", Places)),
            ("AreaReport", await server.PostAsync("v1/vil/stats?radars=true", Places)),
            ("EpisodeReport", await server.PostAsync("v1/vil/episodes?radars=true&over=mean", Places)),
            ("PlaceSeriesReport", await server.PostAsync("v1/vil/series?every=day", Places)),
            ("WatchPlaceCollection", await (await server.WriteAsync(HttpMethod.Get, "v1/watches/a/places")).JsonAsync(HttpStatusCode.OK)),
            ("StatusReport", await (await server.WriteAsync(HttpMethod.Get, "v1/watches/a/status")).JsonAsync(HttpStatusCode.OK)),
        ];

        var faults = answers.SelectMany(each => FaultsOf(each.Answer, $"#/components/schemas/{each.Schema}", Document)).ToList();

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    private static async Task<IEnumerable<string>> FaultsOfAsync(ApiOperation operation, HttpResponseMessage response, JsonNode document)
    {
        if (!response.IsSuccessStatusCode)
        {
            return [await response.Content.ReadAsStringAsync()];
        }

        var type = response.Content.Headers.ContentType?.MediaType;
        var declared = operation.Node["responses"][$"{(int)response.StatusCode}"];
        if (declared is null || declared["content"]?.AsObject().Single().Key != type)
        {
            return [$"{response.StatusCode} with {type} is not declared."];
        }

        if (type?.EndsWith("json", StringComparison.Ordinal) != true)
        {
            return [];
        }

        var answer = JsonNode.Parse(await response.Content.ReadAsStringAsync());
        return FaultsOf(answer, (string)declared["content"][type]["schema"]["$ref"], document);
    }

    /// <summary>Validates more strictly than a client should: a field that the document lacks is a fault too.</summary>
    private static IEnumerable<string> FaultsOf(JsonNode answer, string reference, JsonNode document)
    {
        var schemas = document["components"]["schemas"].DeepClone();
        foreach (var schema in schemas.AsObject().Select(schema => schema.Value).Where(IsObjectSchema))
        {
            schema["additionalProperties"] = false;
        }

        var root = new JsonObject { ["$ref"] = reference, ["$defs"] = schemas }.ToJsonString();
        var result = JsonSchema.FromText(root.Replace("#/components/schemas/", "#/$defs/", StringComparison.Ordinal)).Evaluate(
            answer, new() { EvaluateAs = SpecVersion.Draft202012, OutputFormat = OutputFormat.List, RequireFormatValidation = true });
        return result.Details.Where(detail => !result.IsValid && detail.HasErrors).Take(5)
            .Select(detail => $"{reference}{detail.InstanceLocation}: {string.Join(' ', detail.Errors.Values)}");
    }

    private static bool IsObjectSchema(JsonNode node) => node["properties"] is JsonObject && node["type"] is JsonValue or JsonArray;

    private static IEnumerable<JsonNode> ObjectsIn(JsonNode? node) => node switch
    {
        JsonObject members => members.SelectMany(member => ObjectsIn(member.Value)).Prepend(node),
        JsonArray items => items.SelectMany(ObjectsIn),
        _ => [],
    };
}
