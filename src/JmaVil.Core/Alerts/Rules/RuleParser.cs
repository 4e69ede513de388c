using System.Globalization;
using System.Text.RegularExpressions;
using JmaVil.Core.Measures;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Alerts.Rules;

/// <summary>Reads conditions such as <c>total:24h&gt;=150</c>, joined by <c>and</c> and <c>or</c>. <c>and</c> binds tighter.</summary>
internal sealed partial class RuleParser(string text, Product product)
{
    private const int LongestText = 1000;

    private readonly MatchCollection words = Word().Matches(UserText.Narrow(text));
    private int next;

    private string Example => product.IsRain ? "total:1h>=60 or total:1h>=40 and total:24h>=150" : "value>=50 or value>=30 and max:1h>=50";

    /// <summary>The word that is to be read next; empty at the end.</summary>
    private string Current => next < words.Count ? words[next].Value.ToLowerInvariant() : "";

    public Rule Read()
    {
        if (text.Length > LongestText)
        {
            throw ProblemException.InvalidParameter($"rule is over {LongestText:N0} characters long. A right one is {Example}.");
        }

        List<List<Condition>> alternatives = [[ReadCondition()]];
        for (var count = 1; next < words.Count; count++)
        {
            if (Current is not ("and" or "or"))
            {
                throw Wrong("Join conditions with 'and' or 'or', and give a threshold no unit.");
            }

            if (count == Rule.MaxConditions)
            {
                throw Wrong($"A rule has at most {Rule.MaxConditions} conditions.");
            }

            if (Current == "or")
            {
                alternatives.Add([]);
            }

            next++;
            alternatives[^1].Add(ReadCondition());
        }

        return new Rule(alternatives);
    }

    private Condition ReadCondition()
    {
        var measure = ReadMeasure();
        if (Current is not (">=" or "≥" or "≧"))
        {
            throw Wrong("A measure is followed by >=, which is the only comparison.");
        }

        next++;
        var threshold = ReadThreshold();
        next++;
        return new Condition(measure, threshold);
    }

    private Threshold ReadThreshold()
    {
        // A column's name is taken from the text as it was given, whose case and width the other words have lost.
        if (next < words.Count && words[next].Groups["column"] is { Success: true } column
            && text.Substring(column.Index, column.Length).Trim() is { Length: > 0 } name)
        {
            return new Threshold(Value: null, name);
        }

        if (!decimal.TryParse(Current, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out _))
        {
            throw Wrong("A threshold must stand there: a number of 0 or more, with no unit, or a column of the places, as in [limit].");
        }

        return new Threshold(Numbers.ParseValue("threshold", Current));
    }

    private IRollingMeasure ReadMeasure()
    {
        if (Current is "(" or ")")
        {
            throw Wrong("A rule has no brackets: 'and' binds tighter than 'or'.");
        }

        if (Current is not [>= 'a', ..] or "and" or "or")
        {
            throw Wrong("A measure must stand there.");
        }

        try
        {
            var measure = Rule.ParseMeasure(Current, product);
            next++;
            return measure;
        }
        catch (ProblemException problem)
        {
            throw Wrong(problem.Message);
        }
    }

    /// <summary>The problem with the current word.</summary>
    private ProblemException Wrong(string cause)
    {
        var (word, position) = next < words.Count ? (words[next].Value, words[next].Index + 1) : (null, text.Length + 1);
        var where = word is not null ? $"is wrong at {UserText.Quote(word)}, character {position}"
            : next > 0 ? $"ends after {UserText.Quote(words[next - 1].Value)}"
            : "is empty";
        return ProblemException.InvalidParameter($"rule {UserText.Quote(text)} {where}. {cause} A right one is {Example}.")
            .WithReason("badRule", ("word", word), ("position", position));
    }

    /// <summary>A column's name may have spaces, signs, and brackets of its own, as in <c>[limit [mm]]</c>.</summary>
    [GeneratedRegex(@"\[(?<column>(?:[^\[\]]|\[[^\[\]]*\])*)\]|[<>=!≥≧]+|[()]|[^\s<>=!≥≧()]+")]
    private static partial Regex Word();
}
