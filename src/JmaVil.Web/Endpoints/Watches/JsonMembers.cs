using System.Text.Json;

namespace JmaVil.Web.Endpoints.Watches;

/// <summary>Reads the members of a JSON object by type. A null member counts as absent, and no error quotes a string.</summary>
internal sealed class JsonMembers(JsonElement json)
{
    private readonly Dictionary<string, JsonElement> members = json.EnumerateObject()
        .Where(member => member.Value.ValueKind != JsonValueKind.Null).ToDictionary(member => member.Name, member => member.Value);

    public IEnumerable<string> Names => members.Keys;

    public JsonElement? Find(string name) => members.TryGetValue(name, out var value) ? value : null;

    /// <summary>Null for an empty string too.</summary>
    public string? Text(string name) => Given(name, JsonValueKind.String, "string") is { Length: > 0 } text ? text : null;

    public double? Value(string name) => Given(name, JsonValueKind.Number, "number") is { } text ? Numbers.ParseValue(name, text) : null;

    public int? Integer(string name, int min, int max) =>
        Value(name) is { } value ? Numbers.ParseInteger(name, $"{value}", min, max) : null;

    public bool? Flag(string name) => Find(name)?.ValueKind switch
    {
        null => null,
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        _ => throw ProblemException.InvalidBody($"{name} must be true or false, without quotes."),
    };

    private string? Given(string name, JsonValueKind kind, string kindName)
    {
        if (Find(name) is not { } value)
        {
            return null;
        }

        return value.ValueKind == kind ? value.ToString() : throw ProblemException.InvalidBody($"{name} must be a JSON {kindName}.");
    }
}
