using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>How a chat service takes a line of text.</summary>
/// <param name="Format">The setting that chooses it.</param>
/// <param name="MaxLength">The longest text that is sent, once escaped.</param>
/// <param name="Escape">Keeps a place's name from becoming a mention, a disguised link or formatting.</param>
/// <param name="Wrap">Makes the body from the escaped text.</param>
/// <param name="MediaType">The body's type.</param>
/// <param name="TokenHeader">The header for the watch's token, if the service needs one.</param>
internal sealed partial record ChatFormat(
    NoticeFormat Format, int MaxLength, Func<string, string> Escape, Func<string, string> Wrap, string MediaType = "application/json",
    string? TokenHeader = null)
{
    private static readonly ChatFormat[] All =
    [
        // Slack, and the services that take its body. They read &, < and > as entities.
        new(NoticeFormat.Text, 4000, ForSlack, text => WatchJson.Write(new { text })),

        // A message may have 28 kB. A TextRun, unlike a TextBlock, is not read as Markdown.
        new(NoticeFormat.Teams, 4000, text => FullWidth(text, "<>{}"), AdaptiveCard),

        // A message may have 32,000 bytes. <…> is a mention or a link, and entities are shown as written.
        new(NoticeFormat.GoogleChat, 4000, text => FullWidth(text, "<>*_~`"), text => WatchJson.Write(new { text })),

        // An empty allowed_mentions.parse turns off every mention.
        new(NoticeFormat.Discord, 2000, text => DiscordMarkup().Replace(text, @"\$0"),
            content => WatchJson.Write(new { content, allowed_mentions = new { parse = Array.Empty<string>() } })),

        // For the Incoming Webhook app. <m userId="…"> is a mention. The limit is half that of a bot's text message.
        new(NoticeFormat.LineWorks, 1000, text => FullWidth(text, "<>"), text => WatchJson.Write(new { body = new { text } })),

        // A body may have 65,535 characters. All its markup, such as [toall], is in square brackets.
        // Without self_unread, the token's owner would get the message as one that they have already read.
        new(NoticeFormat.Chatwork, 20_000, text => FullWidth(text, "[]"), text => $"body={Uri.EscapeDataString(text)}&self_unread=1",
            "application/x-www-form-urlencoded", TokenHeader: "X-ChatWorkToken"),
    ];

    /// <summary>Null for the format that posts the whole notice.</summary>
    public static ChatFormat? Of(NoticeFormat format) => Array.Find(All, row => row.Format == format);

    public bool Fits(string text) => Escape(text).Length <= MaxLength;

    /// <summary>The body for a text. A text that is too long is truncated.</summary>
    public string BodyOf(string text)
    {
        for (var length = Math.Min(text.Length, MaxLength) - 1; !Fits(text); length--)
        {
            if (!char.IsLowSurrogate(text[length]))
            {
                text = $"{text[..length]}…";
            }
        }

        return Wrap(Escape(text));
    }

    private static string ForSlack(string text) => text
        .Replace("&", "&amp;", StringComparison.Ordinal).Replace("<", "&lt;", StringComparison.Ordinal)
        .Replace(">", "&gt;", StringComparison.Ordinal).Replace("](", "] (", StringComparison.Ordinal).Replace('@', '＠');

    /// <summary>For services that have no way to escape their markup: the full-width forms of its signs read the same.</summary>
    private static string FullWidth(string text, string signs) =>
        string.Concat(text.Select(sign => signs.Contains(sign, StringComparison.Ordinal) ? (char)(sign - '!' + '！') : sign));

    private static string AdaptiveCard(string text)
    {
        var card = new JsonObject
        {
            ["$schema"] = "http://adaptivecards.io/schemas/adaptive-card.json",
            ["type"] = "AdaptiveCard",
            ["version"] = "1.2",
            ["body"] = new JsonArray(new JsonObject
            {
                ["type"] = "RichTextBlock",
                ["inlines"] = new JsonArray(new JsonObject { ["type"] = "TextRun", ["text"] = text }),
            }),
        };
        var attachment = new { contentType = "application/vnd.microsoft.card.adaptive", contentUrl = (string?)null, content = card };
        return WatchJson.Write(new { type = "message", attachments = new[] { attachment } });
    }

    [GeneratedRegex(@"[\\*_~`|<\[\]]")]
    private static partial Regex DiscordMarkup();
}
