using System.Text.Json.Serialization;
using JmaVil.Core.Radar.Products;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Endpoints.Points;

/// <summary>What a frame, or a measure over a span, says at each position, in the order asked.</summary>
/// <param name="Time">The frame's time; for a span, its last frame's. Null with `timeProperty`.</param>
/// <param name="Unit">The unit of the values.</param>
/// <param name="Test">Whether a frame behind the answer is marked as a test product.</param>
/// <param name="Measure">What the values are: value for one frame, or such as max or total:24h. Null with `timeProperty`.</param>
/// <param name="Points">One for each position.</param>
/// <param name="Estimated">True with between=motion, whose values include some that no frame saw. Otherwise absent.</param>
/// <param name="RadiusKm">If a radius was given, that radius. Each value is then the highest of the cells within it.</param>
internal sealed record PointReadings(
    DateTime? Time, string Unit, bool Test, string? Measure, IEnumerable<ListedReading> Points,
    bool? Estimated = null, double? RadiusKm = null) : Answer;

/// <summary>The reading at one position of a list.</summary>
/// <param name="Id">The named property, else the place's own id, else its index.</param>
/// <param name="Name">What people call it.</param>
/// <param name="State">Whether there is an echo, none, no data, no grid, no position, or no time.</param>
/// <param name="Value">Null if nothing was seen there.</param>
/// <param name="Level">The cell's level; null outside the grid, and for an amount of rain.</param>
/// <param name="SpanMinutes">The length of the span. One frame's is its period.</param>
/// <param name="ObservedMinutes">How much of it the cell was seen for.</param>
/// <param name="PeakTime">For a swath, the first frame with that value.</param>
/// <param name="Problem">Why its position or its time could not be read.</param>
/// <param name="ObservedValue">With between=motion, the highest value that a frame saw.</param>
internal sealed record ListedReading(
    string Id, string Name, CellState State, double? Value, int? Level, double SpanMinutes, double ObservedMinutes,
    DateTime? PeakTime = null, string? Problem = null, double? ObservedValue = null) : IHasRadar
{
    [JsonIgnore]
    public PlaceRadar? Radar { get; init; }

    /// <summary>
    /// With `timeProperty`, its frame's time; for a span, its last frame's. With no frame stored, the end of what was asked.
    /// </summary>
    public DateTime? Time { get; init; }

    /// <summary>With `timeProperty`, what its value is.</summary>
    public string? Measure { get; init; }

    /// <summary>With `timeProperty`, whether a frame behind its value is marked as a test product.</summary>
    public bool? Test { get; init; }

    public ListedReading With(OwnTime own)
    {
        var reading = this with { Time = own.Time, Measure = own.Measure, Test = own.Resolved.Entry.IsTest };
        return own.Problem is null || State == CellState.NoPosition
            ? reading
            : reading with { State = CellState.NoTime, Level = null, Problem = own.Problem };
    }
}
