namespace JmaVil.Core.Runtime.Problems;

/// <summary>A failure whose message is written for the user: it names the value, the cause and the remedy.</summary>
internal sealed class ProblemException(ProblemCode code, string detail, Exception? cause = null) : Exception(detail, cause)
{
    public ProblemCode Code => code;

    /// <summary>A stable name in camel case, narrower than the code, for a client that words the problem in its user's language.</summary>
    public string? Reason { get; init; }

    /// <summary>The values for that client's message: strings, numbers, times and lists of them, with names in camel case.</summary>
    public IReadOnlyDictionary<string, object>? Values { get; init; }

    /// <summary>The message with its inner cause. That may name hosts and paths, so it is only for logs and the console.</summary>
    public string ForOperator => InnerException is null ? Message : $"{Message} ({UserText.Escape(InnerException.Message)})";

    public static ProblemException InvalidParameter(string detail) => new(ProblemCode.InvalidParameter, detail);

    public static ProblemException InvalidBody(string detail) => new(ProblemCode.InvalidBody, detail);

    /// <summary>A copy with a <see cref="Reason"/> and more <see cref="Values"/>.</summary>
    public ProblemException WithReason(string reason, params ReadOnlySpan<(string Name, object? Value)> values) =>
        Copy(Message, reason, values);

    /// <summary>A copy with another message and more <see cref="Values"/>, for a caller that knows more, such as the file's name.</summary>
    public ProblemException WithDetail(string detail, params ReadOnlySpan<(string Name, object? Value)> values) =>
        Copy(detail, Reason, values);

    private ProblemException Copy(string detail, string? reason, ReadOnlySpan<(string Name, object? Value)> more)
    {
        var values = Values?.ToDictionary() ?? [];
        foreach (var (name, value) in more)
        {
            if (value is not null)
            {
                values[name] = value;
            }
        }

        return new(code, detail, InnerException) { Reason = reason, Values = values.Count == 0 ? null : values };
    }
}
