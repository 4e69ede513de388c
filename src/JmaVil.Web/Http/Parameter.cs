using System.Text.Json.Nodes;

namespace JmaVil.Web.Http;

/// <summary>A path or query parameter: how it is read, and what the API document says of it. Its example gives its type.</summary>
internal sealed record Parameter(string Name, JsonNode Example, string Description)
{
    public bool IsRequired { get; init; }

    /// <summary>All the values that it takes, if they are few.</summary>
    public IReadOnlyList<string> Choices { get; init; } = [];

    /// <summary>From the path if the route has it there, else from the query. An empty value counts as none.</summary>
    public string? Read(HttpContext context)
    {
        if (context.Request.RouteValues.TryGetValue(Name, out var segment))
        {
            return (string?)segment;
        }

        var values = context.Request.Query[Name];
        return values.Count > 1
            ? throw ProblemException.InvalidParameter($"{Name} is given {values.Count} times. Give it once.")
            : string.IsNullOrEmpty(values) ? null : values[0];
    }

    public string Require(HttpContext context) =>
        Read(context) ?? throw ProblemException.InvalidParameter($"{Name} is missing. Add it, as in {Name}={Example}.");

    /// <summary>Reads and parses, passing the name on for errors.</summary>
    public T? Read<T>(HttpContext context, Func<string, string, T> parse)
        where T : struct => Read(context) is { } text ? parse(Name, text) : null;
}
