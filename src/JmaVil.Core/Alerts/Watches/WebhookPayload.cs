using System.Text;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>What is posted for a notice.</summary>
/// <param name="Id">The notice's id.</param>
/// <param name="Body">The body, in the watch's format.</param>
/// <param name="MediaType">The body's type.</param>
internal sealed record WebhookPayload(string Id, byte[] Body, string MediaType)
{
    /// <summary>The numbers of places that a notice is cut to, one after another, while its receiver finds it too large.</summary>
    private static readonly int[] CutSizes = [100, 10, 1];

    public static WebhookPayload Of(byte[] json, WatchSettings watch, int? mostPlaces = null)
    {
        var id = Notice.TextIn(json, "id"u8);
        if (mostPlaces is { } most)
        {
            var cut = Notice.Read(json).CutTo(most);
            json = (cut with { Text = NoticeText.Of(cut, watch.Lang) }).ToJson();
        }

        return ChatFormat.Of(watch.Format) is { } chat
            ? new WebhookPayload(id, Encoding.UTF8.GetBytes(chat.BodyOf(TextFor(chat, json, watch.Lang))), chat.MediaType)
            : new WebhookPayload(id, json, "application/json");
    }

    /// <summary>The number of places for the next try of a notice that was too large. Null if it can be no smaller.</summary>
    public static int? Smaller(byte[] json, WatchSettings watch, int? mostPlaces)
    {
        var posted = mostPlaces ?? Notice.Read(json).Places.Count;
        var shown = watch.Format == NoticeFormat.Json ? posted : Math.Min(posted, NoticeText.MostNamed);
        return CutSizes.Where(size => size < shown).Max(size => (int?)size);
    }

    /// <summary>A text that is too long for a service names fewer places, and counts the rest.</summary>
    private static string TextFor(ChatFormat chat, byte[] json, Language language)
    {
        var text = Notice.TextIn(json, "text"u8);
        Notice? notice = null;
        for (var named = NoticeText.MostNamed - 1; named > 0 && !chat.Fits(text); named--)
        {
            notice ??= Notice.Read(json);
            text = NoticeText.Of(notice, language, named);
        }

        return text;
    }
}
