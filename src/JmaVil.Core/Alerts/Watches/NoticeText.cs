using JmaVil.Core.Alerts.Rules;
using JmaVil.Core.Measures;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>
/// A notice in one line, with a subclass for each language. Japan's Meteorological Service Act reserves forecasts and warnings, so each
/// line says only what was observed, and when. None may speak of what will come, of danger or safety, or of anything being issued
/// or lifted.
/// </summary>
internal abstract class NoticeText(Notice notice)
{
    public const int MostNamed = 10;

    protected Notice Notice => notice;

    protected Product Product { get; } = Product.Parse(notice.Product);

    /// <summary>The number of places, with those that were cut.</summary>
    protected int Count => notice.Places.Count + notice.Cut;

    /// <summary>The measure that the threshold is on. Null for the frame's own value, and with a rule.</summary>
    protected IRollingMeasure? OnlyMeasure => notice.Measure is null ? null : Rule.ParseMeasure(notice.Measure, Product);

    /// <summary>The alternatives of the notice's rule, if it has one.</summary>
    protected IReadOnlyList<IReadOnlyList<Condition>> Alternatives => Rule.Parse(notice.Rule!, Product).Alternatives;

    protected abstract string Heading { get; }

    /// <summary>The name of continuous rain, without what resets it.</summary>
    protected abstract string ContinuousRain { get; }

    /// <param name="notice">The notice, whose own text is not read.</param>
    /// <param name="language">The language.</param>
    /// <param name="mostNamed">How many places to name. The rest are counted.</param>
    /// <param name="since">If frames have stopped, when the last came. If they have resumed after a gap, the last that was judged.</param>
    public static string Of(Notice notice, Language language, int mostNamed = MostNamed, DateTime? since = null) =>
        In(language, notice).Line(NamePlaces(notice, language, mostNamed), since);

    /// <summary>What a notice's line and its mail's subject begin with: marks such as [Test], and the watch's id.</summary>
    public static string HeadingOf(Notice notice, Language language) => In(language, notice).Heading;

    /// <summary>The words for the worst places of a notice, worst first: each one's name, with its stages and values.</summary>
    public static List<string> NamePlaces(Notice notice, Language language, int most)
    {
        var text = In(language, notice);
        return [.. notice.WorstFirst().Take(most).Select(place => text.DescribePlace(place.Item))];
    }

    /// <summary>The name of a stage or a column, kept to one line.</summary>
    protected static string? Shown(string? name) => name is null ? null : UserText.Escape(name, maxLength: 60);

    protected static string InJst(DateTime time) => $"{Zone.Jst.Show(time):yyyy-MM-dd HH:mm} JST";

    protected static (int Hours, double Minutes) HoursAndMinutes(TimeSpan time) =>
        ((int)time.TotalHours, Math.Round(time.TotalMinutes % 60, 1));

    protected string WithUnit(double value, IRollingMeasure measure) => $"{value} {measure.QuantityOf(Product, span: null).Unit}";

    /// <summary>The whole line, given the words for each place that it names.</summary>
    protected abstract string Line(List<string> named, DateTime? since);

    /// <summary>A place's name with its change of stage. One of the two stages may be null, which stands for clear.</summary>
    protected abstract string WithStages(string name, string? previous, string? stage);

    /// <summary>A place's name with its measures' values, and its own threshold if it has one.</summary>
    protected abstract string WithValues(string name, List<string> values, double? threshold);

    /// <summary>A measure's value, which is null if it is missing, and how much of its span was not seen.</summary>
    protected abstract string ValueOf(IRollingMeasure measure, double? value, TimeSpan unseen);

    /// <summary>A measure that a language has no words for is shown as it is written.</summary>
    protected abstract string NameOf(IRollingMeasure measure);

    private static NoticeText In(Language language, Notice notice) =>
        language == Language.Ja ? new JapaneseText(notice) : new EnglishText(notice);

    /// <summary>A place's name, with its values where the notice is about them.</summary>
    private string DescribePlace(NoticePlace place)
    {
        var name = UserText.Escape(place.Name ?? place.Id, maxLength: 40);
        if (place.Values is null)
        {
            return notice.Type == Notice.Reached ? $"{name} ({place.Max})" : name;
        }

        if (notice.Type is not (Notice.Reached or Notice.Eased or Notice.Cleared))
        {
            return name;
        }

        var measures = place.Values.Keys.Select(id => Rule.ParseMeasure(id, Product)).ToList();
        var values = measures.ConvertAll(measure =>
        {
            var unseen = TimeSpan.FromMinutes(place.UnseenMinutes?.GetValueOrDefault(measure.Id) ?? 0);
            return LabelOf(measure, measures) + ValueOf(measure, place.Values[measure.Id], unseen);
        });
        if (notice.Stages is not null)
        {
            return WithValues(WithStages(name, Shown(place.PreviousStage), Shown(place.Stage)), values, threshold: null);
        }

        // Beside several values, a lone threshold would not show which it belongs to.
        return WithValues(name, values, measures.Count == 1 ? place.Threshold : null);
    }

    /// <summary>Without stages, the line has named each measure in full, so a value's label need only tell it from the others.</summary>
    private string LabelOf(IRollingMeasure measure, List<IRollingMeasure> all)
    {
        if (all.Count == 1 && (notice.Stages is null || measure is FrameValue))
        {
            return "";
        }

        var isOnlyContinuous = measure is Continuous && all.Count(other => other is Continuous) == 1;
        return $"{(isOnlyContinuous ? ContinuousRain : NameOf(measure))} ";
    }
}
