using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;

namespace JmaVil.Tests.Interop;

/// <summary>Validates answers against the schemas that the standards publish.</summary>
internal static class PublishedSchemas
{
    public static void CheckTileJson(JsonNode answer) =>
        Check(JsonSchema.FromFile(Needs.Data("schemas/tilejson-3.0.0.json")), answer, Options());

    public static void CheckEdr(string path, JsonNode answer)
    {
        using var document = new GZipStream(
            File.OpenRead(Needs.Data("schemas/ogcapi-edr-1.1.openapi.json.gz")), CompressionMode.Decompress);
        var schema = JsonNode.Parse(document)["paths"][path]["get"]["responses"]["200"]["content"]["application/json"]["schema"];
        Check(JsonSchema.FromText(schema.ToJsonString()), answer, Options());
    }

    public static void CheckCoverageJson(JsonNode answer)
    {
        // The files name each other by path alone, and need some origin. Nothing is fetched from it.
        var options = Options();
        var schemas = Directory.GetFiles(Needs.Data("schemas/coveragejson")).ToDictionary(
            Path.GetFileNameWithoutExtension,
            file => JsonSchema.FromText(
                File.ReadAllText(file).Replace("\"/schemas/", "\"https://schemas.invalid/", StringComparison.Ordinal)));
        schemas.Values.ToList().ForEach(schema => options.SchemaRegistry.Register(schema));
        Check(schemas["coveragejson"], answer, options);
    }

    private static EvaluationOptions Options() => new() { EvaluateAs = SpecVersion.Draft202012, OutputFormat = OutputFormat.List };

    private static void Check(JsonSchema schema, JsonNode answer, EvaluationOptions options)
    {
        var result = schema.Evaluate(answer, options);
        Assert.True(result.IsValid, result.IsValid ? "" : JsonSerializer.Serialize(result.Details.Where(detail => detail.HasErrors)));
    }
}
