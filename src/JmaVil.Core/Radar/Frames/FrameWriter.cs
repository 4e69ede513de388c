using JmaVil.Core.Radar.Products;
using JmaVil.Grib;

namespace JmaVil.Core.Radar.Frames;

/// <summary>Writes made-up levels as a message of a served product, marked as a test product.</summary>
internal static class FrameWriter
{
    public static byte[] Write(Product product, DateTime time, LevelTable table, ReadOnlySpan<byte> levels, ulong? radarFlags = null)
    {
        var header = new ProductDefinition
        {
            Template = product.Code.Template,
            Category = product.Code.Category,
            Number = product.Code.Number,
            ForecastTime = -product.PeriodMinutes,
            Period = new StatisticalPeriod { End = time, Length = product.PeriodMinutes },
            RadarFlags1 = radarFlags,
        };
        var identification = new Identification { ReferenceTime = time, ProductionStatus = 1 };
        return new GribMessage(discipline: 0, identification, [GribField.Pack(product.Grid.Definition, header, table, levels)]).Write();
    }
}
