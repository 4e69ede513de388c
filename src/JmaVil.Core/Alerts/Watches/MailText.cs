namespace JmaVil.Core.Alerts.Watches;

/// <summary>
/// A notice as a plain-text mail. Like <see cref="NoticeText"/>, it says only what was observed. Users' names are escaped, so the
/// subject is always one line.
/// </summary>
internal sealed record MailText(string Subject, string Body)
{
    private const int MaxListed = 200;

    public static MailText Of(Notice notice, Language language)
    {
        var places = NoticeText.NamePlaces(notice, language, MaxListed);
        var worst = notice.WorstFirst().Select(place => place.Item).FirstOrDefault();
        var name = worst is null ? null : UserText.Escape(worst.Name ?? worst.Id, maxLength: 40);
        var stage = worst?.Stage is { } text ? UserText.Escape(text) : null;
        var change = language == Language.Ja ? ChangeInJapanese(notice, name, stage) : ChangeInEnglish(notice, name, stage);

        List<string> lines = [notice.Text, ""];
        if (places.Count > 0)
        {
            lines.AddRange(places.Select(place => $"- {place}"));
            if (notice.Places.Count - places.Count is var more and > 0)
            {
                lines.Add(language == Language.Ja ? $"ほか{more:N0}か所（すべての地点はログにあります）" : $"and {more:N0} more, which the log lists");
            }

            lines.Add("");
        }

        lines.Add(language == Language.Ja ? $"通知ID：{notice.Id}" : $"Notice {notice.Id}");

        // Mail programs would decode a name such as =?utf-8?B?…?= (RFC 2047), and show other text. The full-width sign reads the same.
        var subject = NoticeText.HeadingOf(notice, language) + change.Replace("=?", "＝?", StringComparison.Ordinal);
        return new MailText(subject, string.Join('\n', lines));
    }

    private static string ChangeInEnglish(Notice notice, string? name, string? stage)
    {
        var change = (notice.Type, name, stage) switch
        {
            (Notice.Reached, _, null) => "Threshold reached",
            (Notice.Reached, _, _) => $"Rose to “{stage}”",
            (Notice.Eased, _, _) => $"Fell to “{stage}”",
            (Notice.Cleared, _, _) => notice.Stages is null ? "Back below the threshold" : "Back below every stage",
            (Notice.Missing, null, _) => "No new frames",
            (Notice.Missing, _, _) => "No data",
            (Notice.Resumed, null, _) => "Frames are arriving again",
            (Notice.Resumed, _, _) => "Data again",
            _ => "Test of delivery",
        };
        return notice.Places.Count switch
        {
            0 => change,
            1 => $"{change} at {name}",
            var count => $"{change} at {name}, with {count - 1:N0} more in this notice",
        };
    }

    private static string ChangeInJapanese(Notice notice, string? name, string? stage)
    {
        var change = (notice.Type, name, stage) switch
        {
            (Notice.Reached, _, null) => "しきい値に到達",
            (Notice.Reached, _, _) => $"「{stage}」に到達",
            (Notice.Eased, _, _) => $"「{stage}」に低下",
            (Notice.Cleared, _, _) => notice.Stages is null ? "しきい値未満に低下" : "全段階の条件未満に低下",
            (Notice.Missing, null, _) => "データ未着",
            (Notice.Missing, _, _) => "欠測",
            (Notice.Resumed, null, _) => "データ受信再開",
            (Notice.Resumed, _, _) => "欠測解消",
            _ => "送信テスト",
        };
        return notice.Places.Count switch
        {
            0 => change,
            1 => $"{name}で{change}",
            var count => $"{name}で{change}（ほか{count - 1:N0}か所に変化）",
        };
    }
}
