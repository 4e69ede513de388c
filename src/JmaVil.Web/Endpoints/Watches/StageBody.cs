using System.ComponentModel;
using System.Text.Json;
using JmaVil.Core.Alerts.Watches;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Web.Endpoints.Watches;

/// <summary>One stage of a watch, such as caution or closed.</summary>
/// <param name="Name">What notices and the status call it: up to 40 characters.</param>
/// <param name="Rule">
/// When it is hit, as in total:1h&gt;=40 or continuous:3h:2mm&gt;=[limit], where limit is a column of the places.
/// </param>
/// <param name="ClearMinutes">For how long a place must be seen below it to clear. By default, as the watch's.</param>
[DisplayName("WatchStage")]
internal sealed record StageBody(string Name, string Rule, int? ClearMinutes = null)
{
    private const int LongestName = 40;
    private const string Example = """[{"name": "caution", "rule": "total:1h>=30"}, {"name": "closed", "rule": "total:1h>=[limit]"}]""";

    private static readonly string[] Names = ["name", "rule", "clearMinutes"];

    public static List<StageBody> ListOf(JsonElement stages)
    {
        if (stages.ValueKind != JsonValueKind.Array || stages.GetArrayLength() is 0 or > WatchRules.MostStages)
        {
            throw ProblemException.InvalidBody($"stages must be a list of 1 to {WatchRules.MostStages}, weakest first, such as {Example}.");
        }

        return [.. stages.EnumerateArray().Select((stage, index) => Naming($"Stage {index + 1}", () => Of(stage)))];
    }

    /// <summary>Checks the stages against each other and the product, and writes their rules in the standard form.</summary>
    public static List<StageSettings> ToSettings(IReadOnlyList<StageBody> stages, Product product, int defaultClearMinutes)
    {
        if (stages.CountBy(stage => stage.Name).FirstOrDefault(name => name.Value > 1) is { Key: { } repeated })
        {
            throw ProblemException.InvalidParameter($"Two stages are named {UserText.Quote(repeated)}. Give each its own name.");
        }

        var rules = stages
            .Select(stage => Naming($"The stage {UserText.Quote(stage.Name)}", () => Core.Alerts.Rules.Rule.Parse(stage.Rule, product)))
            .ToList();
        if (rules.Sum(rule => rule.Conditions.Count) is var conditions and > WatchRules.MostConditions)
        {
            throw ProblemException.InvalidParameter(
                $"The stages have {conditions} conditions in all, and the limit is {WatchRules.MostConditions}.");
        }

        return [.. stages.Zip(rules, (stage, rule) => new StageSettings(stage.Name, $"{rule}", stage.ClearMinutes ?? defaultClearMinutes))];
    }

    private static StageBody Of(JsonElement stage)
    {
        if (stage.ValueKind != JsonValueKind.Object)
        {
            throw ProblemException.InvalidBody($"It must be a JSON object, as in {Example}.");
        }

        var members = new JsonMembers(stage);
        if (members.Names.Except(Names).FirstOrDefault() is { } unknown)
        {
            throw ProblemException.InvalidBody($"{UserText.Quote(unknown)} is not a setting of a stage. Use {string.Join(", ", Names)}.");
        }

        var name = members.Text("name")?.Trim();
        if (name is null or "" || name.Length > LongestName || UserText.Escape(name) != name)
        {
            throw ProblemException.InvalidBody($"name must be one line of 1 to {LongestName} characters.");
        }

        var rule = members.Text("rule") ?? throw ProblemException.InvalidBody($"rule is missing. Add it, as in {Example}.");
        return new StageBody(name, rule, members.Integer("clearMinutes", 0, WatchSettings.MostClearMinutes));
    }

    /// <summary>Starts the message of any problem with the stage that it is about.</summary>
    private static T Naming<T>(string stage, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (ProblemException problem)
        {
            throw problem.WithDetail($"{stage}: {problem.Message}");
        }
    }
}
