using System.Text;
using System.Text.Json;
using JmaVil.Web.Http.Queries;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Primitives;

namespace JmaVil.Web.Ogc.Edr;

/// <summary>The body of a POST: a query's parameters as a JSON object, as EDR 1.1 has it, or as a form.</summary>
internal static class EdrBody
{
    private const int MaxMembers = 50;

    /// <summary>Adds the body's parameters to the request's query, where the readers of parameters look.</summary>
    public static async Task JoinQueryAsync(HttpContext context, RequestDelegate answer)
    {
        var body = await PlaceBodies.ReceiveAsync(context);
        var text = Encoding.UTF8.GetString(body.Span).Trim().TrimStart('\ufeff');
        var members = text is ['{' or '[', ..] ? ReadJson(text) : ReadForm(text);
        if (members.Count > MaxMembers)
        {
            throw NotParameters();
        }

        var query = new Dictionary<string, StringValues>(context.Request.Query, StringComparer.OrdinalIgnoreCase);
        foreach (var (name, value) in members)
        {
            query[name] = StringValues.Concat(query.GetValueOrDefault(name), value);
        }

        context.Request.Query = new QueryCollection(query);
        await answer(context);
    }

    private static List<(string Name, string Value)> ReadForm(string body)
    {
        if (body.AsSpan().Count('&') >= MaxMembers)
        {
            throw NotParameters();
        }

        return [.. QueryHelpers.ParseQuery(body).SelectMany(pair => pair.Value.Select(value => (pair.Key, value ?? "")))];
    }

    private static List<(string Name, string Value)> ReadJson(string body)
    {
        try
        {
            using var json = JsonDocument.Parse(body);
            return [.. json.RootElement.EnumerateObject().Take(MaxMembers + 1).Select(member => (member.Name, TextOf(member.Value)))];
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            throw NotParameters();
        }
    }

    private static string TextOf(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array ? string.Join(',', value.EnumerateArray()) : value.ToString();

    private static ProblemException NotParameters() => ProblemException.InvalidBody(
        """The body must hold the query's parameters, as JSON such as {"coords": "POINT(139.77 35.68)"} or as a form.""");
}
