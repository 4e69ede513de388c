using JmaVil.Core.Radar.Times;

namespace JmaVil.Core.Measures.Series;

/// <summary>What <c>every</c> names.</summary>
internal enum PeriodUnit
{
    Hour,
    Day,
    Month,
    Year,
}

/// <summary>An hour, day, month or year on the clocks of a zone. It has the frames after its start, up to and including its end.</summary>
internal readonly record struct Period(DateTime Start, DateTime End)
{
    public static PeriodUnit ParseUnit(string name, string text) => text.ToLowerInvariant() switch
    {
        "hour" => PeriodUnit.Hour,
        "day" => PeriodUnit.Day,
        "month" => PeriodUnit.Month,
        "year" => PeriodUnit.Year,
        _ => throw ProblemException.InvalidParameter(
            $"{name} {UserText.Quote(text)} is unknown. Use year, month, hour or day, or leave it out."),
    };

    /// <summary>The period that has the frame of a time.</summary>
    public static Period Of(DateTime time, PeriodUnit unit, Zone zone)
    {
        var local = time.AddTicks(-1) + zone.Offset;
        var start = unit switch
        {
            PeriodUnit.Hour => local.Date.AddHours(local.Hour),
            PeriodUnit.Day => local.Date,
            PeriodUnit.Month => local.Date.AddDays(1 - local.Day),
            _ => local.Date.AddDays(1 - local.DayOfYear),
        };
        var end = unit switch
        {
            PeriodUnit.Hour => start.AddHours(1),
            PeriodUnit.Day => start.AddDays(1),
            PeriodUnit.Month => start.AddMonths(1),
            _ => start.AddYears(1),
        };
        return new Period(start - zone.Offset, end - zone.Offset);
    }
}
