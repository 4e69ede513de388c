using System.Runtime.CompilerServices;
using JmaVil.Core.Measures;
using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Alerts.Rules;

/// <summary>A measure, and the value at or above which it is met.</summary>
internal readonly record struct Condition(IRollingMeasure Measure, Threshold Threshold)
{
    public override string ToString() => $"{Measure.Id}>={Threshold}";
}

/// <summary>Tests the conditions of a rule for one cell or place. Structs implement it, so that judging allocates nothing.</summary>
internal interface IConditionTest
{
    /// <param name="condition">An index of <see cref="Rule.Conditions"/>.</param>
    bool IsMet(int condition);
}

/// <summary>
/// When a place is hit: alternatives, of which one must have all its conditions met. A plain threshold is <c>value&gt;=x</c>.
/// </summary>
internal sealed class Rule
{
    public const int MaxConditions = 8;

    /// <summary>For each alternative, the index after its last condition.</summary>
    private readonly int[] ends;

    /// <param name="alternatives">At least one, each with at least one condition.</param>
    public Rule(IReadOnlyList<IReadOnlyList<Condition>> alternatives)
    {
        Alternatives = alternatives;
        Conditions = [.. alternatives.SelectMany(conditions => conditions)];
        Measures = [.. Conditions.Select(condition => condition.Measure).DistinctBy(measure => measure.Id)];
        Factories = [.. Measures.Select(measure => measure.Rolling)];
        ends = [.. alternatives.Select((_, index) => alternatives.Take(index + 1).Sum(conditions => conditions.Count))];
    }

    public IReadOnlyList<IReadOnlyList<Condition>> Alternatives { get; }

    /// <summary>In the order written. An answer's <c>threshold</c>, <c>unit</c> and <c>max</c> are those of the first.</summary>
    public IReadOnlyList<Condition> Conditions { get; }

    /// <summary>Each measure once, in the order written.</summary>
    public IReadOnlyList<IRollingMeasure> Measures { get; }

    /// <summary>One for each of <see cref="Measures"/>.</summary>
    public IReadOnlyList<RollingMeasureFactory> Factories { get; }

    /// <summary>The places' columns that its thresholds are in, each once, in the order written.</summary>
    public IEnumerable<string> Columns => Conditions.Select(condition => condition.Threshold.Column).OfType<string>().Distinct();

    /// <summary>No older frame has a part in it.</summary>
    public TimeSpan LookBack => Factories.Max(measure => measure.LookBack);

    /// <summary>Whether earlier frames have a part in it.</summary>
    public bool LooksBack => LookBack > TimeSpan.Zero;

    /// <exception cref="ProblemException">The text is no rule for that product.</exception>
    public static Rule Parse(string text, Product product) => new RuleParser(text, product).Read();

    /// <summary>A rule of one condition.</summary>
    public static Rule Of(IRollingMeasure measure, Threshold threshold) => new([[new Condition(measure, threshold)]]);

    /// <summary>Reads a measure that is to be taken at each frame. With no text, or a bare <c>max</c>, it is the frame's value.</summary>
    public static IRollingMeasure ParseMeasure(string? text, Product product) => MeasureTable.Parse(product, text ?? "value") switch
    {
        IRollingMeasure rolling => rolling,
        Highest => FrameValue.Instance,
        Peak peak => throw ProblemException.InvalidParameter(
            $"The measure {peak} is the highest over a span, and here a measure is taken at each frame. Write {peak.Inner.Id}."),
        var measure => throw ProblemException.InvalidParameter(
            $"The measure {measure.Id} needs a duration here, since it is taken at each frame. Add one, as in {measure.Id}:24h."),
    };

    /// <summary>If any cell of a place meets a rule on the frame's own values, its highest cell does. So only that one is judged.</summary>
    public SlotKind SlotKindFor(bool overMean)
    {
        if (overMean)
        {
            return SlotKind.Mean;
        }

        return LooksBack ? SlotKind.Cell : SlotKind.Highest;
    }

    /// <summary>
    /// Over the alternatives, the highest of their conditions' lowest scores. NaN if each has a condition that scores NaN.
    /// </summary>
    /// <param name="scores">One for each of <see cref="Conditions"/>.</param>
    public double BestOfWorst(ReadOnlySpan<double> scores)
    {
        var best = double.NaN;
        var condition = 0;
        foreach (var end in ends)
        {
            var worst = double.PositiveInfinity;
            for (; condition < end; condition++)
            {
                worst = Math.Min(worst, scores[condition]);
            }

            best = double.MaxNumber(best, worst);
        }

        return best;
    }

    /// <summary>Whether all the conditions of one alternative pass a test.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsMet<TTest>(in TTest test)
        where TTest : struct, IConditionTest
    {
        var condition = 0;
        foreach (var end in ends)
        {
            while (condition < end && test.IsMet(condition))
            {
                condition++;
            }

            if (condition == end)
            {
                return true;
            }

            condition = end;
        }

        return false;
    }

    /// <summary>Whether two rules have the same measures, in any spelling and order.</summary>
    public bool HasSameMeasuresAs(Rule other) =>
        Factories.Select(each => each.Meaning).ToHashSet().SetEquals(other.Factories.Select(each => each.Meaning));

    /// <summary>Whether two rules have the same alternatives, in any spelling and order.</summary>
    public bool MeansSameAs(Rule other) => MeaningsOfAlternatives().SetEquals(other.MeaningsOfAlternatives());

    /// <summary>The rule in the one form in which answers give it.</summary>
    public override string ToString() => string.Join(" or ", Alternatives.Select(conditions => string.Join(" and ", conditions)));

    private HashSet<HashSet<(string, Threshold)>> MeaningsOfAlternatives() => new(
        Alternatives.Select(conditions => conditions.Select(each => (each.Measure.Rolling.Meaning, each.Threshold)).ToHashSet()),
        HashSet<(string, Threshold)>.CreateSetComparer());
}
