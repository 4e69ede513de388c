using System.Text;
using System.Text.Json.Nodes;

namespace JmaVil.Tests.Web;

/// <summary>An operation of the API document, with its shared parameters looked up.</summary>
internal sealed record ApiOperation(string Path, HttpMethod Method, JsonNode Node, JsonNode[] Parameters)
{
    public string Id => (string)Node["operationId"];

    public bool NeedsWriteKey => Node["security"] is JsonArray { Count: > 0 };

    /// <summary>The example of its first kind of body, which is the one that the explorer offers. Null if there is none.</summary>
    public byte[]? BodyExample =>
        Node["requestBody"]?["content"].AsObject().First().Value["example"] is { } example ? Encoding.UTF8.GetBytes($"{example}") : null;

    public static List<ApiOperation> AllIn(JsonNode document)
    {
        JsonNode Resolve(JsonNode parameter) =>
            (string?)parameter["$ref"] is { } reference ? document["components"]["parameters"][reference.Split('/')[^1]] : parameter;

        return
        [
            .. from path in document["paths"].AsObject()
               from operation in path.Value.AsObject()
               let parameters = operation.Value["parameters"]?.AsArray().Select(Resolve).ToArray() ?? []
               select new ApiOperation(path.Key, HttpMethod.Parse(operation.Key), operation.Value, parameters),
        ];
    }

    /// <summary>A relative URL with every parameter. Its value is made from its example, which is empty where there is none.</summary>
    public string UrlWith(Func<string, string> valueFor)
    {
        var path = Path[1..];
        var query = new List<string>();
        foreach (var parameter in Parameters)
        {
            var value = Uri.EscapeDataString(valueFor($"{parameter["example"]}"));
            path = path.Replace($"{{{parameter["name"]}}}", value, StringComparison.Ordinal);
            query.AddRange((string)parameter["in"] == "query" ? [$"{parameter["name"]}={value}"] : []);
        }

        return $"{path}?{string.Join('&', query)}";
    }
}
