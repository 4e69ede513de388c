using System.Text;
using System.Text.Json;
using CsCheck;
using JmaVil.Core.Radar.Products;
using JmaVil.Web.Endpoints.Points;
using JmaVil.Web.Http;

namespace JmaVil.Tests.Web;

public class PointJsonTests
{
    private static readonly PointReading Plain = new(
        "vil", Made.Time("2024-08-01T06:10Z"), "kg/m2", Test: false, CellState.NoEcho, Value: 0, Level: 1, "value", SpanMinutes: 10,
        ObservedMinutes: 10, Cell: new CellPlace(1478, 1741, 35.679167, 139.76875, "53394611"));

    [Fact]
    public void The_template_gives_what_the_serializer_gives()
    {
        var number = Gen.OneOf(Gen.Double[0, 1000], Gen.Int[0, 99_999].Select(hundredths => hundredths / 100.0), Gen.Const(1e-7));
        var points = Gen.Select(Gen.OneOfConst([.. Product.All]), Gen.Bool, number, number.Nullable(), number.Nullable());

        foreach (var (product, flag, value, lower, upper) in points.Cases(200))
        {
            var point = Plain with
            {
                Product = product.Id,
                Unit = product.Unit,
                Test = flag,
                State = lower is null ? CellState.NoEcho : CellState.Echo,
                Value = value,
                Lower = lower,
                Upper = upper,
            };
            Assert.Equal(JsonSerializer.Serialize(point, ApiJson.Options), Encoding.UTF8.GetString(PointJson.FillTemplate(point)));
        }
    }

    /// <summary>A member that is added to a reading must go into the template, or keep the reading out of it.</summary>
    [Fact]
    public void The_template_knows_every_member_of_a_reading()
    {
        string[] known =
        [
            "Product", "Time", "Unit", "Test", "State", "Value", "Level", "Measure", "SpanMinutes", "ObservedMinutes", "Lower", "Upper",
            "PeakTime", "Cell", "Estimated", "ObservedValue", "Radar", "Row", "Column", "Lat", "Lon", "MeshCode", "SourceMetres",
        ];
        Type[] types = [typeof(PointReading), typeof(CellPlace)];

        var members = types.SelectMany(type => type.GetProperties().Where(member => member.DeclaringType == type));

        Assert.Equal(known.Order(), members.Select(member => member.Name).Order());
        Assert.Null(PointJson.FillTemplate(Plain with { Warnings = ["Something was ignored."] }));
    }
}
