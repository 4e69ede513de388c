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
    public double Lowest => constants.Select((constant, index) => columns[index]?.DefaultIfEmpty().Min() ?? constant).Min();

    /// <param name="condition">An index of <see cref="Rule.Conditions"/>.</param>
    /// <param name="place">The index of a place.</param>
    public double this[int condition, int place] => columns[condition] is { } own ? own[place] : constants[condition];

    /// <summary>Those of some of the places.</summary>
    public PlaceThresholds Only(int[] places) =>
        new(constants, Array.ConvertAll(columns, own => own is null ? null : Array.ConvertAll(places, place => own[place])));
}
