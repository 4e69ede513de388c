using JmaVil.Core.Demo;
using JmaVil.Grib;

namespace JmaVil.Tests.Core;

public class DemoWeatherTests
{
    [Theory]
    [InlineData("2026-01-01T00:00Z")]
    [InlineData("2027-06-15T13:40Z")]
    [InlineData("2041-11-30T21:10Z")]
    public void At_any_date_there_are_rain_areas_and_strong_cores_inside_the_radars_range(string time)
    {
        var field = GribMessage.Parse(SyntheticWeather.MessageAt(Made.Time(time))).Fields.Single();
        var levels = field.Decode();

        Assert.InRange(field.Table.ValueOf(levels.Max()).Value, 50, 150);
        Assert.InRange(levels.Count(level => level > 1), 50_000, 1_000_000);
        Assert.Equal(0, levels[0]);
        Assert.InRange(field.Table.ValueOf(levels[(Made.TokyoRow * Made.Columns) + Made.TokyoColumn]).Value, 1, 150);
    }
}
