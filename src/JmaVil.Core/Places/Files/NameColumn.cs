using System.Text.RegularExpressions;

namespace JmaVil.Core.Places.Files;

/// <summary>Chooses the column that best tells places apart, by how much its values differ and by what its header says.</summary>
internal static partial class NameColumn
{
    private const int MaxSamples = 1000;

    /// <summary>A column's weight as a source of names. The first pattern that its header matches decides.</summary>
    private static readonly (Regex Header, double Weight)[] Kinds =
    [
        (Date(), 0), (Remark(), 0.2), (Reading(), 0.5), (Code(), 0.3), (Address(), 0.45), (Region(), 0.55), (PlainName(), 1),
        (NameOfSomething(), 0.9),
    ];

    /// <summary>-1 if no column is of use. Those that hold positions are not considered.</summary>
    public static int Choose(OwnColumns columns, IReadOnlySet<int> positionColumns)
    {
        var candidates = Enumerable.Range(0, columns.Names.Count).Where(column => !positionColumns.Contains(column))
            .ToDictionary(column => column, _ => new HashSet<string>());
        var samples = Math.Min(columns.Rows.Count, MaxSamples);
        for (var sample = 0; sample < samples && candidates.Count > 0; sample++)
        {
            var fields = columns.Rows[(int)((long)sample * columns.Rows.Count / samples)].Span.Split(OwnColumns.EndOfField);
            for (var column = 0; fields.MoveNext(); column++)
            {
                if (fields.Source[fields.Current].Trim() is { IsEmpty: false } field && candidates.TryGetValue(column, out var values))
                {
                    values.GetAlternateLookup<ReadOnlySpan<char>>().Add(field);
                }
            }
        }

        return candidates.Select(pair => (Column: pair.Key, Score: Score(columns.Names[pair.Key], pair.Value, samples)))
            .Where(candidate => candidate.Score > 0).DefaultIfEmpty((Column: -1, Score: 0)).MaxBy(candidate => candidate.Score).Column;
    }

    private static double Score(string header, HashSet<string> values, int samples)
    {
        if (values.Count == 0)
        {
            return 0;
        }

        var plain = ColumnNames.Plain(header);
        var weight = Kinds.Where(kind => kind.Header.IsMatch(plain)).Select(kind => kind.Weight).FirstOrDefault(0.6);
        var wordShare = (double)values.Count(IsWords) / values.Count;
        var spread = samples == 1 ? 1 : (values.Count - 1.0) / (samples - 1);

        // Under a header such as 名称, even numbers or one repeated text are better than an index.
        return weight >= 0.9
            ? weight * Math.Max(wordShare, 0.5) * Math.Max(Math.Sqrt(spread), 0.01)
            : weight * wordShare * Math.Sqrt(spread);
    }

    private static bool IsWords(string value) => value.Length <= 100 && value.Any(char.IsLetter) && !MachineText().IsMatch(value);

    [GeneratedRegex(@"^(https?://|[{<]|\[[^a-z]|#|true\z|false\z|\d{4}-\d\d-\d\dT)", RegexOptions.IgnoreCase)]
    private static partial Regex MachineText();

    [GeneratedRegex("(日|日付)$")]
    private static partial Regex Date();

    [GeneratedRegex("備考|説明|概要|摘要|メモ|コメント|担当|責任者|管理者|ファイル|電話|メール|時間|日時|(^|[^a-z])(notes?|remarks?|desc(ription)?|comments?|memo|" +
        "tel|phone|fax|e?mail|url|manager|contact|file(name)?|date)([^a-z]|$)")]
    private static partial Regex Remark();

    [GeneratedRegex("カナ|ｶﾅ|かな|フリガナ|ﾌﾘｶﾞﾅ|ふりがな|よみ|ヨミ|読み|英語|英字|ローマ字|kana|yomi|name[_: ]?en")]
    private static partial Regex Reading();

    [GeneratedRegex("番号|コード|ｺｰﾄﾞ|code|(^|[^a-z])([fgo]?id|uuid|no|cd|key)([^a-z]|$)")]
    private static partial Regex Code();

    [GeneratedRegex("住所|所在|方書|番地|addr")]
    private static partial Regex Address();

    [GeneratedRegex("都道府県|^県名?$|市区?町村|^[市区郡]名|団体名|自治体|^(pref|city|state|county|country|region)")]
    private static partial Regex Region();

    [GeneratedRegex("^(名称|名前|name|title|label)$")]
    private static partial Regex PlainName();

    [GeneratedRegex("名称|名前|名$|name|拠点|店舗|施設|地点|物件|事業所|現場|^(site|place|station|store|shop|facility|location)$")]
    private static partial Regex NameOfSomething();
}
