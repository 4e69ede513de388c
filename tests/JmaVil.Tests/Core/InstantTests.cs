using JmaVil.Core.Radar.Times;
using JmaVil.Core.Runtime.Problems;

namespace JmaVil.Tests.Core;

public class InstantTests
{
    [Theory]
    [InlineData("2005-04-07T23:20:00Z")]
    [InlineData("2005-04-07T23:20Z")]
    [InlineData("2005-04-07T23:20:00.000Z")]
    [InlineData("2005-04-08T08:20+09:00")]
    [InlineData("2005-04-08T08:20 09:00")]
    [InlineData("2005-04-08 08:20:00+0900")]
    [InlineData("2005-04-07T19:50-03:30")]
    [InlineData("20050408T0820+09")]
    [InlineData("20050407232000")]
    [InlineData("200504072320")]
    [InlineData("２００５０４０７２３２０")]
    [InlineData("2005/4/8 8:20 +09:00")]
    [InlineData("2005/4/8 8:20 JST")]
    [InlineData("2005/4/8 8:20", "JST")]
    [InlineData("2005/04/08 8:20:0", "Asia/Tokyo")]
    [InlineData("２００５／４／８　８：２０", " 09:00")]
    [InlineData("2005年4月8日8時20分", "+9")]
    [InlineData("2005-04-07 23:20", "utc")]
    [InlineData("2005-04-07T24:00", "+00:40")]
    [InlineData("2005-04-07T23:20Z", "JST")]
    [InlineData("20050407232000", "JST")]
    public void These_all_name_the_same_instant(string text, string? tz = null) => Assert.Equal(
        new TimeRange(Made.Time("2005-04-07T23:20Z")), Reader(tz is null ? null : Zone.Parse("tz", tz)).ReadRange("time", text));

    [Theory]
    [InlineData("2024-08-01", "2024-07-31T15:00:00.0000001Z", "2024-08-01T15:00Z")]
    [InlineData("2024/8/1", "2024-07-31T15:00:00.0000001Z", "2024-08-01T15:00Z")]
    [InlineData("2024/8/1/2024/8/3", "2024-07-31T15:00:00.0000001Z", "2024-08-03T15:00Z")]
    [InlineData("2024/8/1 9:00--2024/8/1 24:00", "2024-08-01T00:00Z", "2024-08-01T15:00Z")]
    [InlineData("202408010000/2024/8/1", "2024-08-01T00:00Z", "2024-08-01T15:00Z")]
    [InlineData("../2024/8/1", "0001-01-01T00:00Z", "2024-08-01T15:00Z")]
    [InlineData("2024/8/1 9:00/", "2024-08-01T00:00Z", "9999-12-31T23:59:59.9999999Z")]
    public void A_day_starts_just_after_midnight_and_a_slash_in_a_date_is_no_span(string text, string from, string to) =>
        Assert.Equal(new TimeRange(Made.Time(to), Made.Time(from)), Reader(Zone.Jst).ReadRange("time", text));

    [Theory]
    [InlineData("2024-08-01T15:10", "Write 2024-08-01T15:10Z for UTC or 2024-08-01T15:10+09:00 for JST, or add tz=JST")]
    [InlineData("2024-08-01", "Add tz=JST")]
    [InlineData("8/1/2024 15:10Z", "is not a time")]
    [InlineData("2024/8/1 15:100Z", "is not a time")]
    [InlineData("2024-08-01T24:10Z", "not on the calendar")]
    [InlineData("2024-08-01T15:10Z\n", "\\u000a")]
    [InlineData("2023-02-29T00:00Z", "not on the calendar")]
    [InlineData("0001-01-01T00:00+09:00", "not on the calendar")]
    [InlineData("2024-08-01T15:10+99:00", "not on the calendar")]
    [InlineData("99999999999999", "not on the calendar")]
    public void A_bad_time_is_refused_with_the_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<ProblemException>(() => Instant.Parse("time", text, null)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("today", null, "2024-08-01T15:00:00.0000001Z", "2024-08-02T15:00Z")]
    [InlineData("today", "UTC", "2024-08-01T00:00:00.0000001Z", "2024-08-02T00:00Z")]
    [InlineData("Yesterday", null, "2024-07-31T15:00:00.0000001Z", "2024-08-01T15:00Z")]
    [InlineData("yesterday--today", "JST", "2024-07-31T15:00:00.0000001Z", "2024-08-02T15:00Z")]
    [InlineData("2024-07-01T00:00Z/yesterday", null, "2024-07-01T00:00Z", "2024-08-01T15:00Z")]
    public void Today_and_yesterday_are_dates_in_the_zone_or_else_in_Japan(string text, string? tz, string from, string to) => Assert.Equal(
        new TimeRange(Made.Time(to), Made.Time(from)), Reader(tz is null ? null : Zone.Parse("tz", tz)).ReadRange("time", text));

    private static TimeReader Reader(Zone? zone) => new(zone, () => Made.Time("2024-08-01T16:00Z"));
}
