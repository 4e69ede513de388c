namespace JmaVil.Web.Endpoints.Days;

/// <summary>The days on which places reached a threshold, and what was not seen.</summary>
/// <param name="From">The span's start. The frame stamped with it is left out.</param>
/// <param name="To">The span's end.</param>
/// <param name="Unit">The unit of the threshold and the values.</param>
/// <param name="Measure">What each day's value is: its max, or its total.</param>
/// <param name="Threshold">The value at which a cell is hit.</param>
/// <param name="AbsentMinutes">The time in the span that no frame's period covers.</param>
/// <param name="Test">Whether a frame behind the answer is marked as a test product.</param>
/// <param name="Unchecked">The places that have no position, or are off the grid.</param>
/// <param name="BlindDays">The days that have frames, in none of which any of the places' cells was seen.</param>
/// <param name="Days">Oldest first, each JST day on which a cell of a place reached the threshold.</param>
/// <param name="RadiusKm">The radius that was added to each place, if any.</param>
internal sealed record DayReport(
    DateTime From, DateTime To, string Unit, string Measure, double Threshold, double AbsentMinutes, bool Test, int Unchecked,
    int BlindDays, IReadOnlyList<HitDay> Days, double? RadiusKm = null) : Answer;

/// <summary>How much one day hit.</summary>
/// <param name="Date">The day in Japan.</param>
/// <param name="Places">How many places had a cell that reached the threshold.</param>
/// <param name="AreaKm2">The whole area of the places' cells that reached it, each cell once.</param>
/// <param name="Max">The highest value of those cells.</param>
/// <param name="MaxLat">The latitude of the first cell with it, from the north-west.</param>
/// <param name="MaxLon">The longitude of that cell.</param>
/// <param name="AbsentMinutes">The part of the day, within the span, for which no frame is stored.</param>
/// <param name="Sum">With `sumProperty`, the sum of that column over the places that were hit.</param>
internal sealed record HitDay(
    DateOnly Date, int Places, double AreaKm2, double Max, double MaxLat, double MaxLon, double AbsentMinutes, double? Sum = null);
