using System.Globalization;
using JmaVil.Core.Measures;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Alerts.Rules;

/// <summary>A measure, and the value at or above which it is met.</summary>
internal readonly record struct Condition(Measure Measure, double Threshold)
{
    public override string ToString() => $"{Measure.Id}>={((decimal)Threshold).ToString(CultureInfo.InvariantCulture)}";
}

/// <summary>When a place is hit: alternatives, of which one must have all its conditions met.</summary>
internal sealed class Rule
{
    public const int MaxConditions = 8;

    /// <param name="alternatives">At least one, each with at least one condition.</param>
    public Rule(IReadOnlyList<IReadOnlyList<Condition>> alternatives)
    {
        Alternatives = alternatives;
        Conditions = [.. alternatives.SelectMany(conditions => conditions)];
        Measures = [.. Conditions.Select(condition => condition.Measure).DistinctBy(measure => measure.Id)];
    }

    public IReadOnlyList<IReadOnlyList<Condition>> Alternatives { get; }

    /// <summary>In the order written. An answer's <c>threshold</c>, <c>unit</c> and <c>max</c> are those of the first.</summary>
    public IReadOnlyList<Condition> Conditions { get; }

    /// <summary>Each measure once, in the order written.</summary>
    public IReadOnlyList<Measure> Measures { get; }

    /// <summary>No older frame has a part in it.</summary>
    public TimeSpan LookBack => Measures.Max(measure => measure.Running!.LookBack);

    /// <summary>Whether earlier frames have a part in it.</summary>
    public bool LooksBack => LookBack > TimeSpan.Zero;

    /// <exception cref="ProblemException">The text is no rule for that product.</exception>
    public static Rule Parse(string text, Product product) => new RuleParser(text, product).Read();

    /// <summary>A rule of one condition, whose measure is from <see cref="ParseMeasure"/>.</summary>
    public static Rule Of(Measure measure, double threshold) => new([[new Condition(measure, threshold)]]);

    /// <summary>Reads a measure that is to be taken at each frame. With no text, or a bare <c>max</c>, it is the frame's value.</summary>
    public static Measure ParseMeasure(string? text, Product product)
    {
        var measure = MeasureTable.Parse(product, text ?? "value");
        if (measure.Running is null)
        {
            throw ProblemException.InvalidParameter(
                $"The measure {measure.Id} needs a duration here, since it is taken at each frame. Add one, as in {measure.Id}:24h.");
        }

        return measure.Running.LookBack == TimeSpan.Zero ? MeasureTable.Parse(product, "value") : measure;
    }

    /// <summary>The rule in the one form in which answers give it.</summary>
    public override string ToString() => string.Join(" or ", Alternatives.Select(conditions => string.Join(" and ", conditions)));
}
