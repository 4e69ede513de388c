using JmaVil.Core.Alerts.Rules;
using JmaVil.Core.Measures;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>The Japanese of <see cref="NoticeText"/>.</summary>
internal sealed class JapaneseText(Notice notice) : NoticeText(notice)
{
    protected override string Heading =>
        $"{(Notice.Test ? "【テスト】" : "")}{(Notice.Late ? "【遅着・訂正データ】" : "")}{(Notice.Delayed ? "【遅延】" : "")}{Notice.Watch}：";

    protected override string ContinuousRain => "連続雨量";

    /// <summary>What was observed: the product, with its measure if there is just one, and whether it is a mean.</summary>
    private string Subject => (OnlyMeasure, Notice.Over) switch
    {
        (null, null) => Product.NameJa,
        (null, _) => $"{Product.NameJa}（面積平均）",
        ({ } measure, null) => $"{Product.NameJa}（{NameOf(measure)}）",
        ({ } measure, _) => $"{Product.NameJa}（{NameOf(measure)}、面積平均）",
    };

    private string Threshold => Notice.ThresholdProperty is null ? $"{Notice.Threshold} {Notice.Unit}" : "各地点のしきい値";

    private string RuleInWords => string.Join("、または", Alternatives.Select(all => string.Join("かつ", all.Select(InWords))));

    protected override string Line(List<string> named, DateTime? since)
    {
        var (time, product) = (InJst(Notice.Time), Product.NameJa);
        var where = $"{time}、{Count:N0}か所で";
        var names = string.Join("、", named) + (Count > named.Count ? $"、ほか{Count - named.Count:N0}か所" : "");
        var notJudged = since is { } last ? $"{InJst(last)} からその観測までの間は判定していません。" : "";
        var body = (Notice.Type, Count) switch
        {
            (Notice.Reached, _) when Notice.Stages is not null => $"{where}{Subject}の観測値の段階が上がりました：{names}",
            (Notice.Eased, _) => $"{where}{Subject}の観測値の段階が下がりました：{names}",
            (Notice.Cleared, _) when Notice.Stages is not null => $"{where}{Subject}の観測値がすべての段階の条件を下回りました：{names}",
            (Notice.Reached, _) when Notice.Rule is not null => $"{where}{Subject}の観測値が条件「{RuleInWords}」に達しました：{names}",
            (Notice.Cleared, _) when Notice.Rule is not null => $"{where}{Subject}の観測値が条件「{RuleInWords}」を下回りました：{names}",
            (Notice.Reached, _) => $"{where}{Subject} {Threshold} 以上を観測しました：{names}",
            (Notice.Cleared, _) => $"{where}{Subject}の観測値が {Threshold} 未満に戻りました：{names}",
            (Notice.Missing, 0) => $"{InJst(since ?? Notice.Time)} 以降、{product}の新しいデータが届いていません。",
            (Notice.Missing, _) => $"{where}{product}が欠測となりました：{names}",
            (Notice.Resumed, 0) => $"{product}のデータが {time} の観測分から再び届いています。{notJudged}",
            (Notice.Resumed, _) => $"{where}{product}の欠測が解消しました：{names}",
            _ => $"{time} の送信テストです。観測の内容は含みません。",
        };
        var cut = Notice.Cut > 0 ? $"。容量を超えたため、値の大きい{Notice.Places.Count:N0}か所以外は省略しました。" : "";
        return $"{Heading}{body}{cut}";
    }

    protected override string WithStages(string name, string? previous, string? stage) => (previous, stage) switch
    {
        (null, _) => $"{name}が「{stage}」に",
        (_, null) => $"{name}が「{previous}」から段階なしに",
        _ => $"{name}が「{previous}」から「{stage}」に",
    };

    protected override string WithValues(string name, List<string> values, double? threshold)
    {
        var own = threshold is null ? "" : $"／しきい値 {threshold} {Notice.Unit}";
        return $"{name}（{string.Join("／", values)}{own}）";
    }

    protected override string ValueOf(IRollingMeasure measure, double? value, TimeSpan unseen) => value switch
    {
        null => "欠測",
        { } known when unseen > TimeSpan.Zero => $"{WithUnit(known, measure)}、うち{Length(unseen)}は欠測",
        { } known => WithUnit(known, measure),
    };

    protected override string NameOf(IRollingMeasure measure) => measure switch
    {
        FrameValue => "現在値",
        Total { Duration: { } span } => $"{Length(span)}雨量",
        Highest { Duration: { } span } => $"{Length(span)}最大値",
        Continuous { WeakMm: 0 } spell => $"{ContinuousRain}〈無降雨{spell.Hours}時間でリセット〉",
        Continuous spell => $"{ContinuousRain}〈時間雨量{spell.WeakMm} mm以下が{spell.Hours}時間でリセット〉",
        Effective rain => $"実効雨量〈半減期{Length(rain.HalfLife)}〉",
        _ => measure.Id,
    };

    private static string Length(TimeSpan time) => HoursAndMinutes(time) switch
    {
        (0, var minutes) => $"{minutes}分",
        (var hours, 0) => $"{hours}時間",
        var (hours, minutes) => $"{hours}時間{minutes}分",
    };

    private string InWords(Condition condition) => condition.Threshold is { Column: null, Value: { } constant }
        ? $"{NameOf(condition.Measure)} {WithUnit(constant, condition.Measure)} 以上"
        : $"{NameOf(condition.Measure)}が各地点の『{Shown(condition.Threshold.Column)}』以上";
}
