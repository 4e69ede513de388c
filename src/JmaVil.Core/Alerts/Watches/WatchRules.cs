using System.Runtime.CompilerServices;
using JmaVil.Core.Alerts.Rules;
using JmaVil.Core.Measures;
using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>One stage of a watch. A watch without stages has one.</summary>
/// <param name="Name">The user's name for it.</param>
/// <param name="Rule">When it is hit.</param>
/// <param name="ClearTime">For how long a place must be seen below it to clear.</param>
/// <param name="MeasureOf">For each condition of the rule, the index of its measure in <see cref="WatchRules.Followed"/>.</param>
internal sealed record Stage(string Name, Rule Rule, TimeSpan ClearTime, int[] MeasureOf);

/// <summary>A watch's settings, parsed for judging.</summary>
internal sealed class WatchRules
{
    public const int MostStages = 5, MostConditions = 16;

    /// <summary>The name of the one stage of a watch without stages.</summary>
    private const string PlainStage = "hit";

    private static readonly ConditionalWeakTable<WatchSettings, WatchRules> Parsed = [];

    private WatchRules(WatchSettings settings)
    {
        Settings = settings;
        Product = Product.Parse(settings.Product);
        var given = settings.Stages?.Select(stage => (stage.Name, Rule: Rule.Parse(stage.Rule, Product), stage.ClearMinutes)).ToList()
            ?? [(PlainStage, OwnRuleOf(settings, Product), settings.ClearMinutes)];
        Measures = [.. given.SelectMany(stage => stage.Rule.Measures).DistinctBy(measure => measure.Id)];
        var factories = Measures.Select(measure => measure.Rolling).DistinctBy(factory => factory.Meaning);
        Followed = [.. factories.OrderBy(factory => factory.Meaning, StringComparer.Ordinal)];

        var meanings = Followed.Select(factory => factory.Meaning).ToList();
        int IndexOf(IRollingMeasure measure) => meanings.IndexOf(measure.Rolling.Meaning);
        FollowedIndexes = [.. Measures.Select(IndexOf)];
        Stages =
        [
            .. given.Select(stage => new Stage(
                stage.Name, stage.Rule, TimeSpan.FromMinutes(stage.ClearMinutes),
                [.. stage.Rule.Conditions.Select(each => IndexOf(each.Measure))])),
        ];
        Columns = [.. given.SelectMany(stage => stage.Rule.Columns).Distinct()];
        MeasuresKey = $"{Product} {OverMean} {string.Join(' ', meanings)}";
        LookBack = Followed.Max(factory => factory.LookBack);
    }

    public WatchSettings Settings { get; }

    public Product Product { get; }

    public bool OverMean => Settings.OverMean;

    /// <summary>Weakest first.</summary>
    public IReadOnlyList<Stage> Stages { get; }

    /// <summary>Each stage's measures, as the user wrote them and in that order. Notices give a value for each.</summary>
    public IReadOnlyList<IRollingMeasure> Measures { get; }

    /// <summary>The measures that are followed through time: each meaning once, in an order that is the same for all watches.</summary>
    public IReadOnlyList<RollingMeasureFactory> Followed { get; }

    /// <summary>For each of <see cref="Measures"/>, its index in <see cref="Followed"/>.</summary>
    public int[] FollowedIndexes { get; }

    /// <summary>The places' columns that thresholds are taken from, in the order in which <see cref="WatchedCells"/> has them.</summary>
    public List<string> Columns { get; }

    /// <summary>Equal for watches that can share their rolling measures.</summary>
    public string MeasuresKey { get; }

    /// <summary>When this changes, the places' cells and thresholds must be worked out and checked again.</summary>
    public string CellsKey =>
        WatchJson.Write(new { MeasuresKey, Settings.RadiusKm, Stages.Count, Columns, HasThresholdProperty, ThresholdForBlanks });

    /// <summary>Whether its one column is a <c>thresholdProperty</c>, and not named in a rule.</summary>
    public bool HasThresholdProperty => Settings.ThresholdProperty is not null;

    /// <summary>Under <c>thresholdProperty</c>, what a blank takes.</summary>
    public double? ThresholdForBlanks => HasThresholdProperty ? Settings.Threshold : null;

    /// <summary>No older frame has a part in any measure.</summary>
    public TimeSpan LookBack { get; }

    public bool LooksBack => LookBack > TimeSpan.Zero;

    public SlotKind SlotKind => Stages.MaxBy(stage => stage.Rule.LookBack)!.Rule.SlotKindFor(OverMean);

    /// <summary>Whether it is only one threshold on the frame's value. Its notices and hits then give no <c>values</c>.</summary>
    public bool IsPlain => Settings is { Stages: null, Rule: null, Measure: null, ThresholdProperty: null, OverMean: false };

    /// <summary>The unit of the first measure.</summary>
    public string Unit => UnitOf(Measures[0]);

    /// <exception cref="ProblemException">The settings have an unknown product, measure or rule.</exception>
    public static WatchRules Of(WatchSettings settings) => Parsed.GetValue(settings, each => new WatchRules(each));

    public string UnitOf(IRollingMeasure measure) => measure.QuantityOf(Product, span: null).Unit;

    /// <summary>A stage's name for notices. Null for a place that is clear, and in a watch without stages.</summary>
    public string? NameOf(int stage) => Settings.Stages is null || stage == PlaceState.Clear ? null : Stages[stage].Name;

    /// <summary>A row with these settings, and with the copies of them that SQL needs.</summary>
    public WatchRow ApplyTo(WatchRow row) => row with
    {
        Settings = WatchJson.Write(Settings),
        StaleMinutes = Settings.StaleMinutes,
        CatchUpMinutes = Settings.CatchUpMinutes,
        LookBackMinutes = (int)Math.Ceiling(LookBack.TotalMinutes),
    };

    /// <summary>With a rule, the stored threshold only repeats that of its first condition.</summary>
    private static Rule OwnRuleOf(WatchSettings settings, Product product)
    {
        var threshold = settings.Rule is null ? settings.Threshold : null;
        return RuleOptions.Of(product, settings.Rule, settings.Measure, threshold, over: null, settings.ThresholdProperty).Rule;
    }
}
