namespace JmaVil.Core.Measures.Series;

/// <summary>Adds up the cells of a place, each by its area, to make its sample.</summary>
internal struct AreaSum()
{
    private double area, areaWithValue, values, observed, spans;
    private double max = double.NaN;

    /// <summary>The value is NaN for a cell that has none.</summary>
    public void Add(double cellArea, double value, double observedMinutes, double spanMinutes = 0)
    {
        area += cellArea;
        observed += cellArea * observedMinutes;
        spans += cellArea * spanMinutes;
        if (!double.IsNaN(value))
        {
            areaWithValue += cellArea;
            values += cellArea * value;
            max = double.MaxNumber(max, value);
        }
    }

    public readonly PlaceSample ToSample() => area == 0
        ? new PlaceSample(double.NaN, double.NaN, ObservedMinutes: 0)
        : new PlaceSample(values / areaWithValue, max, observed / area, (float)(spans / area));
}
