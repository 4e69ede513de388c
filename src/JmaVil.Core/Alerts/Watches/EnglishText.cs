using JmaVil.Core.Alerts.Rules;
using JmaVil.Core.Measures;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>The English of <see cref="NoticeText"/>.</summary>
internal sealed class EnglishText(Notice notice) : NoticeText(notice)
{
    protected override string Heading =>
        $"{(Notice.Test ? "[Test] " : "")}{(Notice.Late ? "[Late data] " : "")}{(Notice.Delayed ? "[Delayed] " : "")}{Notice.Watch}: ";

    protected override string ContinuousRain => "continuous rain";

    /// <summary>What was observed: the product, with its measure if there is just one, and whether it is a mean.</summary>
    private string Subject => (OnlyMeasure, Notice.Over) switch
    {
        (null, null) => Product.Name,
        (null, _) => $"{Product.Name} (mean by area)",
        ({ } measure, null) => $"{Product.Name} ({NameOf(measure)})",
        ({ } measure, _) => $"{Product.Name} ({NameOf(measure)}, mean by area)",
    };

    private string Threshold => Notice.ThresholdProperty is null ? $"{Notice.Threshold} {Notice.Unit}" : "each place's threshold";

    private string RuleInWords => string.Join(", or ", Alternatives.Select(all => string.Join(" and ", all.Select(InWords))));

    protected override string Line(List<string> named, DateTime? since)
    {
        var time = InJst(Notice.Time);
        var more = Count > named.Count ? $" and {Count - named.Count:N0} more" : "";
        var places = $"{Count:N0} {(Count == 1 ? "place" : "places")} at {time}: {string.Join(", ", named)}{more}";
        var notJudged = since is { } last ? $" The time between {InJst(last)} and that frame was not judged." : "";
        var body = (Notice.Type, Count) switch
        {
            (Notice.Reached, _) when Notice.Stages is not null => $"{Subject} was observed to reach a higher stage at {places}",
            (Notice.Eased, _) => $"{Subject} was observed back at a lower stage at {places}",
            (Notice.Cleared, _) when Notice.Stages is not null => $"{Subject} no longer met the rule of any stage at {places}",
            (Notice.Reached, _) when Notice.Rule is not null => $"{Subject} was observed to meet the rule “{RuleInWords}” at {places}",
            (Notice.Cleared, _) when Notice.Rule is not null => $"{Subject} no longer met the rule “{RuleInWords}” at {places}",
            (Notice.Reached, _) => $"{Subject} was observed at or above {Threshold} at {places}",
            (Notice.Cleared, _) => $"{Subject} was observed back below {Threshold} at {places}",
            (Notice.Missing, 0) => $"{Product.Name} has had no new frame since {InJst(since ?? Notice.Time)}.",
            (Notice.Missing, _) => $"{Product.Name} had no data at {places}",
            (Notice.Resumed, 0) => $"{Product.Name} is arriving again, with the frame of {time}.{notJudged}",
            (Notice.Resumed, _) => $"{Product.Name} had data again at {places}",
            _ => $"This is a test of delivery, sent at {time}. It reports no observation.",
        };
        var cut = Notice.Cut > 0 ? $". This notice was cut to its strongest {Notice.Places.Count:N0}, as it was too large to deliver." : "";
        return $"{Heading}{body}{cut}";
    }

    protected override string WithStages(string name, string? previous, string? stage) => (previous, stage) switch
    {
        (null, _) => $"{name} rose to “{stage}”",
        (_, null) => $"{name} left “{previous}”",
        _ => $"{name} {(Notice.Type == Notice.Eased ? "fell" : "rose")} from “{previous}” to “{stage}”",
    };

    protected override string WithValues(string name, List<string> values, double? threshold)
    {
        var own = threshold is null ? "" : $"; threshold {threshold} {Notice.Unit}";
        return $"{name} ({string.Join("; ", values)}{own})";
    }

    protected override string ValueOf(IRollingMeasure measure, double? value, TimeSpan unseen) => value switch
    {
        null => "missing",
        { } known when unseen > TimeSpan.Zero => $"{WithUnit(known, measure)}, with {Length(unseen)} not seen",
        { } known => WithUnit(known, measure),
    };

    protected override string NameOf(IRollingMeasure measure) => measure switch
    {
        FrameValue => "value",
        Total { Duration: { } span } => $"{Length(span)} total",
        Highest { Duration: { } span } => $"{Length(span)} maximum",
        Continuous { WeakMm: 0 } spell => $"{ContinuousRain} [reset by {spell.Hours} dry h]",
        Continuous spell => $"{ContinuousRain} [reset by {spell.Hours} h of ≤ {spell.WeakMm} mm]",
        Effective rain => $"effective rain [half-life {Length(rain.HalfLife)}]",
        _ => measure.Id,
    };

    private static string Length(TimeSpan time) => HoursAndMinutes(time) switch
    {
        (0, var minutes) => $"{minutes} min",
        (var hours, 0) => $"{hours} h",
        var (hours, minutes) => $"{hours} h {minutes} min",
    };

    private string InWords(Condition condition) => condition.Threshold is { Column: null, Value: { } constant }
        ? $"{NameOf(condition.Measure)} ≥ {WithUnit(constant, condition.Measure)}"
        : $"{NameOf(condition.Measure)} ≥ each place's ‘{Shown(condition.Threshold.Column)}’";
}
