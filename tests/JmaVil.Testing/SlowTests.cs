using Xunit.Sdk;

namespace JmaVil.Testing;

/// <summary>The switch that adds the slow tests to a run, and the trait by which they are known.</summary>
internal static class SlowTests
{
    public const string Switch = "JMAVIL_SLOW_TESTS";
    public const string TraitName = "Category";
    public const string TraitValue = "Slow";

    public static bool AreOn => Environment.GetEnvironmentVariable(Switch) == "1";

    public static bool IsSlow(this ITestCaseMetadata test) =>
        test.Traits.TryGetValue(TraitName, out var values) && values.Contains(TraitValue);

    /// <summary>Marks one row of a theory's member data as slow.</summary>
    public static TRow AsSlow<TRow>(this TRow row)
        where TRow : TheoryDataRowBase
    {
        row.Traits[TraitName] = [TraitValue];
        return row;
    }
}
