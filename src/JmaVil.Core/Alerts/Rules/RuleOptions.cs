using JmaVil.Core.Places;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Alerts.Rules;

/// <summary>What makes a hit, as a request for episodes or a watch gives it: a rule, or a measure and a threshold.</summary>
/// <param name="Rule">The rule, which has one condition unless <c>rule</c> was given.</param>
/// <param name="OverMean">Whether the measures are taken of a place's mean.</param>
/// <param name="IsPlain">Whether it is only a threshold on the frame's value, with no <c>rule</c>, <c>measure</c> or mean.</param>
/// <param name="ThresholdProperty">The parameter of that name. A rule names its columns itself.</param>
internal sealed record RuleOptions(Rule Rule, bool OverMean, bool IsPlain, string? ThresholdProperty = null)
{
    /// <summary>The first condition's. Null if only the places have theirs.</summary>
    public double? Threshold => Rule.Conditions[0].Threshold.Value;

    /// <summary>Takes the parameters of those names, each null if it was not given.</summary>
    /// <exception cref="ProblemException">One is malformed, or they do not go together.</exception>
    public static RuleOptions Of(Product product, string? rule, string? measure, double? threshold, string? over, string? thresholdProperty)
    {
        var overMean = over?.ToLowerInvariant() switch
        {
            null or "cell" => false,
            "mean" => true,
            _ => throw ProblemException.InvalidParameter($"over {UserText.Quote(over)} is unknown. Use mean or cell, or leave it out."),
        };
        if (rule is not null)
        {
            RefuseBesideRule(nameof(measure), measure);
            RefuseBesideRule(nameof(threshold), threshold);
            RefuseBesideRule(nameof(thresholdProperty), thresholdProperty);
            return new RuleOptions(Rule.Parse(rule, product), overMean, IsPlain: false);
        }

        // The server has no thresholds of its own for amounts of rain, since each operator sets theirs.
        var only = Rule.ParseMeasure(measure, product);
        if (!only.Rolling.AddsRain)
        {
            threshold ??= product.StormThreshold;
        }

        if (threshold is null && thresholdProperty is null)
        {
            throw ProblemException.InvalidParameter(
                $"threshold is missing, and {only.Id} has no default. Add your own in mm, or name a column with thresholdProperty.");
        }

        var isPlain = measure is null && !overMean;
        return new RuleOptions(Rule.Of(only, new Threshold(threshold, thresholdProperty)), overMean, isPlain, thresholdProperty);
    }

    /// <inheritdoc cref="ReadColumn" path="/exception"/>
    public PlaceThresholds ThresholdsOf(PlaceList list) =>
        new(Rule, threshold => ReadColumn(threshold, list, isThresholdProperty: ThresholdProperty is not null));

    /// <summary>
    /// Each place's number for a threshold; null for a constant. In a rule, a blank fails its condition. Under <c>thresholdProperty</c>
    /// it takes <see cref="Threshold"/>, and only a place with no position needs neither.
    /// </summary>
    /// <exception cref="ProblemException">The column is unknown, has text that is no number, or lacks one that is needed.</exception>
    public static double[]? ReadColumn(Threshold threshold, PlaceList list, bool isThresholdProperty)
    {
        if (!isThresholdProperty)
        {
            // The error for an unknown column names it by itself, and that for a cell which is no number does not.
            var isKnown = !list.Options.Merge && ColumnNames.Find(list.Columns.Names, threshold.Column) >= 0;
            return threshold.ReadFrom(list, isKnown ? $"in the column {UserText.Quote(threshold.Column)}," : "A column of the rule");
        }

        var own = threshold.ReadFrom(list, "thresholdProperty");
        for (var index = 0; index < own?.Length; index++)
        {
            if (double.IsInfinity(own[index]) && list.Places[index].HasPosition)
            {
                throw ProblemException.InvalidParameter($"The place {UserText.Quote(list.Places[index].Name)} has nothing in " +
                    $"{UserText.Quote(threshold.Column)}. Fill it in, or add threshold for the places that have none.");
            }
        }

        return own;
    }

    private static void RefuseBesideRule(string name, object? value)
    {
        if (value is not null)
        {
            throw ProblemException.InvalidParameter($"rule has its own measures and thresholds. Leave out either {name} or rule.");
        }
    }
}
