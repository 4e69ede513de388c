using System.Text.RegularExpressions;
using JmaVil.Core.Alerts.Watches;

namespace JmaVil.Web.Endpoints.Watches;

/// <summary>The watch that the path names.</summary>
internal sealed partial record WatchQuery(string Id) : IQuery<WatchQuery>
{
    private const string Form = "up to 64 letters, digits, '-', '_' and '.', starting with a letter or digit";

    public static Parameter[] Parameters { get; } = [new("id", "depots", $"Your name for the watch: {Form}.")];

    public static WatchQuery Read(HttpContext context) => Find(context) ?? throw ProblemException.InvalidParameter(
        $"A watch cannot be named {UserText.Quote(Parameters[0].Require(context))}. Use {Form}.");

    /// <summary>Null if no watch can have the name.</summary>
    public static WatchQuery? Find(HttpContext context) => Parameters[0].Read(context) is { } id && IdText().IsMatch(id) ? new(id) : null;

    [GeneratedRegex(@"^[\p{L}\p{N}][\p{L}\p{N}._-]{0,63}\z")]
    private static partial Regex IdText();
}

/// <summary>Which page of a watch's notices is asked for.</summary>
internal sealed record NoticeQuery(long After, int Limit) : IQuery<NoticeQuery>
{
    public static Parameter[] Parameters { get; } =
    [
        new("after", "", "A notice's id. Only those after it are listed."),
        new("limit", 100, "The most notices to list: 100 by default, and up to 10,000."),
    ];

    public static NoticeQuery Read(HttpContext context) => new(
        Parameters[0].Read(context, Notice.NumberIn) ?? 0,
        Parameters[1].Read(context, (name, text) => Numbers.ParseInteger(name, text, 1, 10_000)) ?? 100);
}
