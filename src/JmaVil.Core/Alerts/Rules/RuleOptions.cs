using JmaVil.Core.Places;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Alerts.Rules;

/// <summary>What makes a hit, as a request for episodes or a watch gives it: a rule, or a measure and a threshold.</summary>
/// <param name="Rule">The rule, which has one condition unless <c>rule</c> was given.</param>
/// <param name="Threshold">The first condition's. Null if only <c>thresholdProperty</c> gives it.</param>
/// <param name="ThresholdProperty">The places' column that replaces it.</param>
/// <param name="OverMean">Whether the measures are taken of a place's mean.</param>
/// <param name="IsPlain">Whether it is only a threshold on the frame's value, with no <c>rule</c>, <c>measure</c> or mean.</param>
internal sealed record RuleOptions(Rule Rule, double? Threshold, string? ThresholdProperty, bool OverMean, bool IsPlain)
{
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
            var parsed = Rule.Parse(rule, product);
            return new RuleOptions(parsed, parsed.Conditions[0].Threshold, ThresholdProperty: null, overMean, IsPlain: false);
        }

        // The server has no thresholds of its own for amounts of rain, since each operator sets theirs.
        var only = Rule.ParseMeasure(measure, product);
        if (!only.Running!.AddsRain)
        {
            threshold ??= product.StormThreshold;
        }

        if (threshold is null && thresholdProperty is null)
        {
            throw ProblemException.InvalidParameter(
                $"threshold is missing, and {only.Id} has no default. Add your own in mm, or name a column with thresholdProperty.");
        }

        return new RuleOptions(Rule.Of(only, threshold ?? 0), threshold, thresholdProperty, overMean, IsPlain: measure is null && !overMean);
    }

    /// <summary>Each place's threshold. A blank takes <see cref="Threshold"/>. A place with no position needs neither.</summary>
    /// <exception cref="ProblemException">The column is unknown, or a place that has a position has no number.</exception>
    public double[] ThresholdsOf(PlaceList list)
    {
        var own = ThresholdProperty is null ? null : list.ValuesOf("thresholdProperty", ThresholdProperty);
        var thresholds = new double[list.Places.Count];
        foreach (var (index, place) in list.Places.Index())
        {
            var threshold = own?[index] ?? Threshold;
            if (threshold is null && place.HasPosition)
            {
                throw ProblemException.InvalidParameter($"The place {UserText.Quote(place.Name)} has nothing in " +
                    $"{UserText.Quote(ThresholdProperty)}. Fill it in, or add threshold for the places that have none.");
            }

            thresholds[index] = threshold ?? double.PositiveInfinity;
        }

        return thresholds;
    }

    private static void RefuseBesideRule(string name, object? value)
    {
        if (value is not null)
        {
            throw ProblemException.InvalidParameter($"rule has its own measures and thresholds. Leave out either {name} or rule.");
        }
    }
}
