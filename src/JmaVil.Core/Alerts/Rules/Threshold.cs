using System.Globalization;
using JmaVil.Core.Places;

namespace JmaVil.Core.Alerts.Rules;

/// <summary>The value at or above which a condition is met: a constant, or each place's own number in a column.</summary>
/// <param name="Value">The constant. With a column, it is for the places that have a blank there.</param>
/// <param name="Column">The name of one of the places' columns.</param>
internal readonly record struct Threshold(double? Value, string? Column = null)
{
    /// <summary>The threshold of a place with this number in the column. With neither number, it can never be reached.</summary>
    public double For(double? own) => own ?? Value ?? double.PositiveInfinity;

    /// <summary>Each place's threshold; null for a constant.</summary>
    /// <exception cref="ProblemException">The column is unknown, or has text that is no number.</exception>
    public double[]? ReadFrom(PlaceList list, string parameter) =>
        Column is null ? null : Array.ConvertAll(list.ValuesOf(parameter, Column), For);

    /// <summary>The warning for a column that has blanks, given what <see cref="ReadFrom"/> read. Null if it has none.</summary>
    public static string? DescribeBlanks(string column, double[] thresholds) => thresholds.Count(double.IsInfinity) is var blanks and > 0
        ? $"The column {UserText.Quote(column)} is blank for {blanks:N0} of the {thresholds.Length:N0} places, so it cannot hit them."
        : null;

    public override string ToString() => Column is null ? ((decimal)Value!.Value).ToString(CultureInfo.InvariantCulture) : $"[{Column}]";
}

/// <summary>The threshold of each condition of a rule, at each place.</summary>
internal sealed class PlaceThresholds
{
    private readonly double[] constants;
    private readonly double[]?[] columns;

    /// <param name="rule">The rule.</param>
    /// <param name="readColumn">Gives each place's number for a threshold that is a column. A rule of constants needs none.</param>
    public PlaceThresholds(Rule rule, Func<Threshold, double[]?>? readColumn = null)
        : this(
            [.. rule.Conditions.Select(condition => condition.Threshold.For(own: null))],
            [.. rule.Conditions.Select(condition => condition.Threshold.Column is null ? null : readColumn!(condition.Threshold))])
    {
    }

    private PlaceThresholds(double[] constants, double[]?[] columns) => (this.constants, this.columns) = (constants, columns);

    /// <summary>The lowest of any condition at any place.</summary>
    public double Lowest => Enumerable.Range(0, constants.Length).Min(LowestOf);

    /// <param name="condition">An index of <see cref="Rule.Conditions"/>.</param>
    /// <param name="place">The index of a place.</param>
    public double this[int condition, int place] => columns[condition] is { } own ? own[place] : constants[condition];

    /// <summary>The lowest of one condition at any place.</summary>
    public double LowestOf(int condition) => columns[condition]?.DefaultIfEmpty().Min() ?? constants[condition];

    /// <summary>A place's own number for the first condition. Null if that is a constant, or the place has a blank.</summary>
    public double? OwnFirstAt(int place) => columns[0] is { } own && double.IsFinite(own[place]) ? own[place] : null;

    /// <summary>Whether a place has a number for every condition of some alternative of the rule.</summary>
    public bool CanMeet(Rule rule, int place) => rule.IsMet(new HasNumber(this, place));

    /// <summary>A warning for each of the rule's columns that has blanks.</summary>
    public IEnumerable<string> DescribeBlanks(Rule rule) => rule.Conditions
        .Select((condition, index) => columns[index] is { } own ? Threshold.DescribeBlanks(condition.Threshold.Column!, own) : null)
        .OfType<string>().Distinct();

    /// <summary>Those of some of the places.</summary>
    public PlaceThresholds Only(int[] places) =>
        new(constants, Array.ConvertAll(columns, own => own is null ? null : Array.ConvertAll(places, place => own[place])));

    private readonly struct HasNumber(PlaceThresholds thresholds, int place) : IConditionTest
    {
        public bool IsMet(int condition) => double.IsFinite(thresholds[condition, place]);
    }
}
