using JmaVil.Core.Problems;
using JmaVil.Core.Times;

namespace JmaVil.Core.Tests;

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
    public void These_all_name_the_same_instant(string text) =>
        Assert.Equal("2005-04-07T23:20:00Z", Instant.Format(Instant.Parse("time", text)));

    [Theory]
    [InlineData("2024-08-01T15:10", "Write 2024-08-01T15:10Z for UTC or 2024-08-01T15:10+09:00 for JST")]
    [InlineData("2024-08-01", "is not a time")]
    [InlineData("２０２４０８０１１５１０", "is not a time")]
    [InlineData("2024-08-01T15:10Z\n", "\\u000a")]
    [InlineData("2023-02-29T00:00Z", "not on the calendar")]
    [InlineData("0001-01-01T00:00+09:00", "not on the calendar")]
    [InlineData("2024-08-01T15:10+99:00", "not on the calendar")]
    [InlineData("99999999999999", "not on the calendar")]
    public void A_bad_time_is_refused_with_the_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<ProblemException>(() => Instant.Parse("time", text)).Message, StringComparison.Ordinal);
}
