using System.Globalization;
using JmaVil.Grib;
using static JmaVil.Tests.Grib.Messages;

namespace JmaVil.Tests.Grib;

public class MessageTests
{
    private static readonly byte[] Sound = Of([0, 0, 1, 1, 1, 7, 252, 252]);

    [Fact]
    public void The_header_is_written_at_the_octets_of_JMAs_format_sheet()
    {
        Assert.Equal("07D50407171400", Convert.ToHexString(Sound, 16 + 12, 7));
        Assert.Equal("C3580F03", Convert.ToHexString(Sound, Section4 + 7, 4));
        Assert.Equal("8000000A", Convert.ToHexString(Sound, Section4 + 18, 4));
        Assert.Equal("000009E4934E39E4FFFFFFFFFFFFFFFF", Convert.ToHexString(Sound, Section4 + 58, 16));
    }

    [Fact]
    public void Every_header_field_survives_writing_and_reading()
    {
        var grid =
            GridDefinition.Create(new GridGeometry(-10, -70, 0.5, 0.25), rows: 2, columns: 2) with { Radius = 6_371_229, RadiusScale = 0 };
        var product = Vil with { FirstSurfaceScale = -2, FirstSurfaceValue = -5, RainGaugeFlags = 1UL << 63, CutOffHours = null };
        var identification = new Identification { ReferenceTime = Time, SubCentre = 300, ProductionStatus = 1, DataType = 2 };

        var read = GribMessage.Parse(
            new GribMessage(10, identification, [GribField.Pack(grid, product, new LevelTable(-1, [3, 65_000]), [0, 1, 2, 2])]).Write());

        var field = read.Fields.Single();
        Assert.Equal((10, identification, grid, product), (read.Discipline, read.Identification, field.Grid, field.Product));
        Assert.Equal([null, 30, 650_000], Enumerable.Range(0, 3).Select(field.Table.ValueOf));
    }

    [Fact]
    public void A_value_prints_as_the_table_has_it() => Assert.Equal("0.35", Table.ValueOf(2)?.ToString(CultureInfo.InvariantCulture));

    [Fact]
    public void Sections_may_repeat_from_2_from_3_or_from_4()
    {
        byte[] first = Of([1, 2]), second = Of([3, 4]), third = Of([5, 6, 7]);
        byte[] localUse = [0, 0, 0, 7, 2, 0xAB, 0xCD];

        var fields = GribMessage.Parse(
            Sealed([.. first[..^4], .. second[Section4..^4], .. third[Section3..^4], .. localUse, .. first[Section3..]])).Fields;

        Assert.Equal([[1, 2], [3, 4], [5, 6, 7], [1, 2]], fields.Select(field => field.Decode()));
        Assert.Equal(["", "", "", "ABCD"], fields.Select(field => Convert.ToHexString(field.LocalUse.Span)));
    }

    [Theory]
    [InlineData(7, 1, "GRIB edition 1")]
    [InlineData(Section3 + 13, 30, "grid template 3.30")]
    [InlineData(Section3 + 71, 64, "scan mode 64")]
    [InlineData(Section4 + 8, 0, "product template 4.49920")]
    [InlineData(Section5 + 10, 3, "packing template 5.3")]
    [InlineData(Section5 + 11, 16, "16 bits a code")]
    [InlineData(Section6 + 5, 0, "bitmap")]
    public void What_is_not_supported_is_named(int offset, byte octet, string name)
    {
        var fault = Assert.Throws<GribFormatException>(() => GribMessage.Parse(Sound.With(offset, octet)));

        Assert.Equal(GribFault.Unsupported, fault.Fault);
        Assert.Contains(name, fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_header_that_claims_a_huge_grid_is_refused_before_any_is_allocated()
    {
        var huge = Sound.With(Section3 + 30, [.. BigEndian(60_000), .. BigEndian(60_000)]);

        Assert.Equal(GribFault.TooLarge, Assert.Throws<GribFormatException>(() => GribMessage.Parse(huge)).Fault);
    }

    [Fact]
    public void Every_truncation_is_a_format_error() =>
        Assert.All(Enumerable.Range(0, Sound.Length), length => Assert.Throws<GribFormatException>(() => Decode(Sound[..length])));

    [Fact]
    public void Any_value_of_any_octet_decodes_or_is_a_format_error()
    {
        var outsideTheTable = Enumerable.Range(0, Sound.Length).Where(offset => offset is < Section5 + 21 or >= Section6);
        foreach (var (offset, octet) in outsideTheTable
            .SelectMany(offset => Enumerable.Range(0, 256).Select(octet => (offset, (byte)octet))))
        {
            var fault = Record.Exception(() => Decode(Sound.With(offset, octet)));

            Assert.True(fault is null or GribFormatException, $"Octet {octet} at offset {offset}: {fault}");
        }
    }

    [Theory]
    [InlineData(20_004_167)]
    [InlineData(20_005_285)]
    public void The_national_grid_snaps_to_its_true_steps_whatever_the_last_latitude_says(int lastLatitude)
    {
        var header = Row(1) with
        {
            FirstLatitude = 47_995_833,
            FirstLongitude = 118_006_250,
            LastLatitude = lastLatitude,
            LatitudeStep = 8333,
            LongitudeStep = 12_500,
        };

        Assert.Equal(new GridGeometry(48, 118, 1.0 / 120, 1.0 / 80), header.GetGeometry());
    }

    [Fact]
    public void A_step_that_is_no_eighth_of_an_arc_second_is_kept()
    {
        var header = Row(1) with { FirstLatitude = 40_000_000, LatitudeStep = 1234 };

        Assert.Equal((40.000617, 0.001234), (header.GetGeometry().North, header.GetGeometry().LatitudeStep));
    }
}
