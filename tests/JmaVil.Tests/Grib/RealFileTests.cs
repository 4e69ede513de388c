using JmaVil.Grib;

namespace JmaVil.Tests.Grib;

[Slow]
public class RealFileTests
{
    [Fact]
    public void Every_field_decodes_to_the_levels_that_an_independent_decoder_found()
    {
        foreach (var (path, expectedFields) in Expected.Files())
        {
            var message = GribMessage.Parse(Expected.Unpacked(path));

            Assert.Equal(expectedFields.Count, message.Fields.Count);
            foreach (var (field, expected) in message.Fields.Zip(expectedFields))
            {
                var levels = field.Decode();
                Assert.Equal((string)expected["levelsSha256"], Expected.Sha256(levels));
                Assert.Equal(Made.Time((string)expected["time"]), message.Identification.ReferenceTime);
                Assert.Equal(((int)expected["rows"], (int)expected["columns"]), (field.Grid.Rows, field.Grid.Columns));
                Assert.Equal((int)expected["missingCells"], levels.AsSpan().Count((byte)0));
                Assert.Equal((int)expected["echoCells"], levels.Count(level => level > 1));
                Assert.Equal((double?)expected["max"], field.Table.ValueOf(levels.Max()));
            }
        }
    }

    [Fact]
    public void All_sub_grids_of_the_250_m_product_decode()
    {
        var fields = GribMessage.Parse(Expected.Unpacked(Expected.FileWith("Ggis0p25km"))).Fields;

        Assert.Equal(1773, fields.Count);
        Assert.All(fields, field => Assert.InRange(field.Decode().Max(), 0, field.Packing.HighestLevel));
        Assert.Equal([1.0 / 480, 1.0 / 120], fields.Select(field => field.Grid.GetGeometry().LatitudeStep).Distinct().Order());
    }

    [Fact]
    public void Packing_a_real_frame_again_gives_JMAs_own_bytes()
    {
        var original = Expected.Unpacked(Expected.FileWith("20160306", "Prr10lv"));
        var message = GribMessage.Parse(original);
        var field = message.Fields.Single();

        var again = new GribMessage(0, message.Identification, [GribField.Pack(field.Grid, field.Product, field.Table, field.Decode())]);

        Assert.Equal(original, again.Write());
    }
}
