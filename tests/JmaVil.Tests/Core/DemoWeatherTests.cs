using JmaVil.Core.Demo;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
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

    [Fact]
    public void The_front_leaves_over_300_mm_at_Owase_in_the_last_day_and_a_half_and_has_a_dry_lull()
    {
        var (now, owase) = (Made.Time("2027-06-15T13:00Z"), Grid.OneKilometre.CellAt(new Position(34.07m, 136.19m)));
        var rain = new SyntheticRain(now);

        var hours = Enumerable.Range(0, 36)
            .Select(back => Reading.At(Made.Decode(rain.MessageAt(Product.Rainfall, now.AddHours(-back))), owase).Value.Value).ToList();

        Assert.InRange(hours.Sum(), 300, 600);
        Assert.InRange(hours[0], 30, 80);
        Assert.All(hours[15..25], mm => Assert.Equal(0, mm));
    }
}
