using JmaVil.Core.Measures.Rolling;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>Estimates the memory that a watch needs in the worst weather, when every stage of every place is hit at once.</summary>
internal static class WatchMemory
{
    /// <summary>A hit before and after a frame, unpacked and packed; and the same for each of its values.</summary>
    private const int BytesPerHit = 200, BytesPerHitValue = 40;

    /// <summary>A value in a notice, with its unseen minutes, as objects and as JSON.</summary>
    private const int BytesPerListedValue = 100;

    /// <summary>About the most that judging a frame takes: reading the look-back, the states, and the notice.</summary>
    /// <exception cref="ProblemException">The places have too many cells for the rules.</exception>
    public static long ToJudge(WatchRules rules, WatchedCells places) =>
        RollingLimits.MostBytes(rules.Product, WatchedCells.Join(rules.Product.Grid, [places]), rules.Followed, rules.SlotKind)
        + ForStages(rules, places);

    /// <summary>One stage fits in what the server never reserves, with any rule. This is what more stages add.</summary>
    private static long ForStages(WatchRules rules, WatchedCells places)
    {
        var addedValues = rules.Measures.Count - rules.Stages[0].Rule.Measures.Count;
        var perPlace = ((rules.Stages.Count - 1) * (BytesPerHit + (rules.Measures.Count * BytesPerHitValue)))
            + (addedValues * (BytesPerHitValue + BytesPerListedValue));
        return (long)places.Count * perPlace;
    }
}
