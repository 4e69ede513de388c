using JmaVil.Core.Products;
using JmaVil.Core.Times;

namespace JmaVil.Core.Watches;

/// <summary>
/// A notice in one line. Japan's Meteorological Service Act reserves forecasts and warnings, so each line says only what was observed,
/// and when. None may speak of what will come, of danger or safety, or of anything being issued or lifted.
/// </summary>
internal static class NoticeText
{
    private const int MostNamed = 10;

    public static string Of(Notice notice, Product product, Language language, DateTime lastFed) =>
        language == Language.Ja ? Japanese(notice, product.NameJa, lastFed) : English(notice, product.Name, lastFed);

    /// <summary>Keeps a place's name from becoming a link or a mention in a chat service.</summary>
    public static string ForChat(string text) => text
        .Replace("&", "&amp;", StringComparison.Ordinal).Replace("<", "&lt;", StringComparison.Ordinal)
        .Replace(">", "&gt;", StringComparison.Ordinal).Replace("](", "] (", StringComparison.Ordinal).Replace('@', '＠');

    private static string English(Notice notice, string product, DateTime lastFed)
    {
        var (count, level, time) = (notice.Places.Count, $"{notice.Threshold} {notice.Unit}", InJst(notice.Time));
        var more = count > MostNamed ? $" and {count - MostNamed:N0} more" : "";
        var places = $"{count:N0} {(count == 1 ? "place" : "places")} at {time}: {string.Join(", ", Named(notice))}{more}";
        return $"{(notice.Test ? "[Test] " : "")}{notice.Watch}: " + (notice.Type, count) switch
        {
            (Notice.Reached, _) => $"{product} was observed at or above {level} at {places}",
            (Notice.Cleared, _) => $"{product} was observed back below {level} at {places}",
            (Notice.Missing, 0) => $"{product} has had no new frame since {InJst(lastFed)}.",
            (Notice.Missing, _) => $"{product} had no data at {places}",
            (Notice.Resumed, 0) => $"{product} is arriving again, with the frame of {time}.",
            (Notice.Resumed, _) => $"{product} had data again at {places}",
            _ => $"This is a test of delivery, sent at {time}. It reports no observation.",
        };
    }

    private static string Japanese(Notice notice, string product, DateTime lastFed)
    {
        var (count, level, time) = (notice.Places.Count, $"{notice.Threshold} {notice.Unit}", InJst(notice.Time));
        var names = string.Join("、", Named(notice)) + (count > MostNamed ? $"、ほか{count - MostNamed:N0}か所" : "");
        return $"{(notice.Test ? "【テスト】" : "")}{notice.Watch}：" + (notice.Type, count) switch
        {
            (Notice.Reached, _) => $"{time}、{count:N0}か所で{product} {level} 以上を観測しました：{names}",
            (Notice.Cleared, _) => $"{time}、{count:N0}か所で{product}の観測値が {level} 未満に戻りました：{names}",
            (Notice.Missing, 0) => $"{InJst(lastFed)} 以降、{product}の新しいデータが届いていません。",
            (Notice.Missing, _) => $"{time}、{count:N0}か所で{product}が欠測となりました：{names}",
            (Notice.Resumed, 0) => $"{product}のデータが {time} の観測分から再び届いています。",
            (Notice.Resumed, _) => $"{time}、{count:N0}か所で{product}の欠測が解消しました：{names}",
            _ => $"{time} の送信テストです。観測の内容は含みません。",
        };
    }

    /// <summary>The strongest first.</summary>
    private static IEnumerable<string> Named(Notice notice) => notice.Places.OrderByDescending(place => place.Max).Take(MostNamed)
        .Select(place => UserText.Escape(place.Id, maxLength: 40) + (notice.Type == Notice.Reached ? $" ({place.Max})" : ""));

    private static string InJst(DateTime time) => $"{Zone.Jst.Show(time):yyyy-MM-dd HH:mm} JST";
}
