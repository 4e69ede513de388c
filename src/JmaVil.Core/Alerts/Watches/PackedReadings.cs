using JmaVil.Core.Measures;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>A place's values and unseen minutes in one array. Two dictionaries for each of 100,000 places are too large to keep.</summary>
internal readonly struct PackedReadings
{
    private readonly IReadOnlyList<IRollingMeasure> measures;

    /// <summary>Each measure's value, or NaN, and then each one's unseen minutes.</summary>
    private readonly double[] numbers;

    public PackedReadings(IReadOnlyList<IRollingMeasure> measures, NoticePlace place)
    {
        this.measures = measures;
        numbers = new double[2 * measures.Count];
        foreach (var (index, measure) in measures.Index())
        {
            numbers[index] = (place.Values is null ? place.Max : place.Values[measure.Id]) ?? double.NaN;
            numbers[measures.Count + index] = place.UnseenMinutes?.GetValueOrDefault(measure.Id) ?? 0;
        }
    }

    public double? ValueAt(int measure) => PlacePeak.OrNull(numbers[measure]);

    public double UnseenMinutesAt(int measure) => numbers[measures.Count + measure];

    public Dictionary<string, double?> ToValues()
    {
        var values = new Dictionary<string, double?>(measures.Count);
        for (var index = 0; index < measures.Count; index++)
        {
            values[measures[index].Id] = ValueAt(index);
        }

        return values;
    }

    /// <summary>Null if every span was wholly seen.</summary>
    public Dictionary<string, double>? ToUnseenMinutes()
    {
        Dictionary<string, double>? unseen = null;
        for (var index = 0; index < measures.Count; index++)
        {
            if (UnseenMinutesAt(index) > 0)
            {
                unseen ??= [];
                unseen[measures[index].Id] = UnseenMinutesAt(index);
            }
        }

        return unseen;
    }
}
