using System.Text.Json.Nodes;
using Microsoft.Extensions.Primitives;

namespace JmaVil.Web.Http;

/// <summary>A path or query parameter: how it is read, and what the API document says of it. Its example gives its type.</summary>
/// <remarks>The explorer sends all of an operation's examples together. An empty one is left out.</remarks>
internal sealed record Parameter(string Name, JsonNode Example, string Description)
{
    public bool IsRequired { get; init; }

    /// <summary>All the values that it takes, if they are few.</summary>
    public ChoiceSet? Choices { get; init; }

    /// <summary>Whether the query may have it even on a route that has it in the path.</summary>
    public bool IsAlsoInQuery { get; init; }

    /// <summary>Whether the API document lists it. False for a parameter that only some of a route's requests read.</summary>
    public bool IsInDocument { get; init; } = true;

    /// <summary>Whether its value is the name of a column of the body's places, which the reader must then keep.</summary>
    public bool NamesColumn { get; init; }

    public static bool ParseFlag(string name, string text) => bool.TryParse(text, out var flag)
        ? flag
        : throw ProblemException.InvalidParameter($"{name} {UserText.Quote(text)} must be true or false.");

    public bool IsInQuery(HttpContext context) =>
        context.Request.QueryString.HasValue && !StringValues.IsNullOrEmpty(context.Request.Query[Name]);

    /// <summary>From the path if the route has it there, else from the query. An empty value counts as none.</summary>
    public string? Read(HttpContext context) =>
        context.Request.RouteValues.TryGetValue(Name, out var segment) ? (string?)segment : ReadQuery(context);

    public string? ReadQuery(HttpContext context)
    {
        var values = context.Request.Query[Name];
        if (values.Count > 1)
        {
            throw ProblemException.InvalidParameter($"{Name} is given {values.Count} times. Give it once.");
        }

        return string.IsNullOrEmpty(values) ? null : values[0];
    }

    public string Require(HttpContext context) =>
        Read(context) ?? throw ProblemException.InvalidParameter($"{Name} is missing. Add it, as in {Name}={Example}.");

    /// <summary>Reads and parses, passing the name on for errors.</summary>
    public T? Read<T>(HttpContext context, Func<string, string, T> parse)
        where T : struct => Read(context) is { } text ? parse(Name, text) : null;
}
