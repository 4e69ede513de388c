namespace JmaVil.Core.Runtime.Problems;

/// <summary>A warning with what a client needs to word it in its user's language.</summary>
/// <param name="Text">The warning in English, as it stands in <c>warnings</c>.</param>
/// <param name="Reason">A stable name in camel case.</param>
/// <param name="Values">Strings, numbers and lists of them, by names in camel case.</param>
internal sealed record WarningDetail(string Text, string Reason, IReadOnlyDictionary<string, object> Values)
{
    private const int MaxItems = 50;
    private const int MaxTextLength = 200;

    /// <summary>Leaves out values that are null, and shortens long texts and lists, which come from users' files.</summary>
    public static WarningDetail Of(string text, string reason, params ReadOnlySpan<(string Name, object? Value)> values)
    {
        var named = new Dictionary<string, object>();
        foreach (var (name, value) in values)
        {
            if (value is not null)
            {
                named[name] = Shorten(value);
            }
        }

        return new WarningDetail(text, reason, named);
    }

    private static object Shorten(object value) => value switch
    {
        string text => UserText.Escape(text, MaxTextLength),
        IEnumerable<string> texts => texts.Take(MaxItems).Select(text => UserText.Escape(text, MaxTextLength)).ToList(),
        _ => value,
    };
}
