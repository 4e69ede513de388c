using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using JmaVil.Core.Measures;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Core.Rendering.Rasters;

/// <summary>Writes a window of a grid as a deflated Float32 GeoTIFF (OGC 19-008), with NaN for missing.</summary>
internal static class GeoTiff
{
    private const int RowsPerStrip = 32;
    private const TiffTag ModelPixelScale = (TiffTag)33550;
    private const TiffTag ModelTiepoint = (TiffTag)33922;
    private const TiffTag GeoKeyDirectory = (TiffTag)34735;
    private const TiffTag GdalMetadata = (TiffTag)42112;
    private const TiffTag GdalNoData = (TiffTag)42113;

    private static readonly TiffFieldInfo[] GeoFields =
    [
        new(ModelPixelScale, -1, -1, TiffType.DOUBLE, FieldBit.Custom, okToChange: true, passCount: true, nameof(ModelPixelScale)),
        new(ModelTiepoint, -1, -1, TiffType.DOUBLE, FieldBit.Custom, okToChange: true, passCount: true, nameof(ModelTiepoint)),
        new(GeoKeyDirectory, -1, -1, TiffType.SHORT, FieldBit.Custom, okToChange: true, passCount: true, nameof(GeoKeyDirectory)),
        new(GdalMetadata, -1, -1, TiffType.ASCII, FieldBit.Custom, okToChange: true, passCount: false, nameof(GdalMetadata)),
        new(GdalNoData, -1, -1, TiffType.ASCII, FieldBit.Custom, okToChange: true, passCount: false, nameof(GdalNoData)),
    ];

    private static readonly short[] GeoKeys =
    [
        1, 1, 0, 3, // Version 1.0, three keys.
        1024, 0, 1, 2, // The model is geographic.
        1025, 0, 1, 1, // A pixel is an area, so the tie point is a cell's corner.
        2048, 0, 1, 4326, // WGS 84.
    ];

    public static byte[] Write(ResolvedSelection resolved, ValueGrid values, Window window, CancellationToken cancel)
    {
        using var output = new MemoryStream();
        using (var tiff = Tiff.ClientOpen("extract", "w", output, new TiffStream()))
        {
            DescribeImage(tiff, window);
            DescribePlaceAndTime(tiff, resolved, values, window);
            var (line, cells) = (new byte[window.Columns * sizeof(float)], new double[window.Columns]);
            for (var row = 0; row < window.Rows; row++)
            {
                cancel.ThrowIfCancellationRequested();
                values.ReadUnrounded(window.RunOf(window.FirstRow + row), cells);
                var floats = MemoryMarshal.Cast<byte, float>(line.AsSpan());
                for (var i = 0; i < cells.Length; i++)
                {
                    floats[i] = double.IsNaN(cells[i]) ? float.NaN : (float)values.Round(cells[i]);
                }

                if (!tiff.WriteScanline(line, row))
                {
                    throw new InvalidOperationException($"LibTiff refused row {row}.");
                }
            }
        }

        return output.ToArray();
    }

    private static void DescribeImage(Tiff tiff, Window window)
    {
        tiff.SetField(TiffTag.IMAGEWIDTH, window.Columns);
        tiff.SetField(TiffTag.IMAGELENGTH, window.Rows);
        tiff.SetField(TiffTag.SAMPLESPERPIXEL, 1);
        tiff.SetField(TiffTag.BITSPERSAMPLE, 32);
        tiff.SetField(TiffTag.SAMPLEFORMAT, SampleFormat.IEEEFP);
        tiff.SetField(TiffTag.PHOTOMETRIC, Photometric.MINISBLACK);
        tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
        tiff.SetField(TiffTag.COMPRESSION, Compression.ADOBE_DEFLATE);
        tiff.SetField(TiffTag.ROWSPERSTRIP, RowsPerStrip);
    }

    private static void DescribePlaceAndTime(Tiff tiff, ResolvedSelection resolved, ValueGrid values, Window window)
    {
        var (grid, entry) = (values.Grid, resolved.Entry);
        tiff.MergeFieldInfo(GeoFields, GeoFields.Length);
        tiff.SetField(ModelPixelScale, 3, new[] { 1.0 / grid.ColumnsPerDegree, 1.0 / grid.RowsPerDegree, 0 });
        tiff.SetField(ModelTiepoint, 6, new[] { 0, 0, 0, grid.LongitudeAt(window.FirstColumn), grid.LatitudeAt(window.FirstRow), 0 });
        tiff.SetField(GeoKeyDirectory, GeoKeys.Length, GeoKeys);
        tiff.SetField(GdalNoData, "nan");
        tiff.SetField(TiffTag.DATETIME, $"{entry.Time:yyyy:MM:dd HH:mm:ss}");
        tiff.SetField(GdalMetadata, $"""
            <GDALMetadata>
              <Item name="PRODUCT">{entry.Product}</Item>
              <Item name="TIME">{Instant.Format(entry.Time)}</Item>
              <Item name="PERIOD_START">{Instant.Format(entry.PeriodStart)}</Item>
              <Item name="MEASURE">{resolved.Measure}</Item>
              <Item name="ESTIMATED">{(resolved.Measure.IsEstimate ? "true" : "false")}</Item>
              <Item name="FROM">{Instant.Format(resolved.From)}</Item>
              <Item name="TO">{Instant.Format(resolved.To)}</Item>
              <Item name="TEST">{(entry.IsTest ? "true" : "false")}</Item>
              {string.Concat(SeenItems(resolved, values, window))}
              <Item name="SOURCE">{Credit.English}</Item>
              <Item name="DESCRIPTION" sample="0" role="description">{resolved.Quantity.Name}</Item>
              <Item name="UNITTYPE" sample="0" role="unittype">{resolved.Quantity.Unit}</Item>
            </GDALMetadata>
            """);
    }

    /// <summary>How much of the span has frames at all, and for a sum the mean time for which the cells were seen.</summary>
    private static IEnumerable<string> SeenItems(ResolvedSelection resolved, ValueGrid values, Window window)
    {
        if (resolved.Span?.Steps is not { } steps)
        {
            yield break;
        }

        yield return $"""<Item name="SPAN_MINUTES">{steps.SpanMinutes}</Item>""";
        yield return $"""<Item name="FRAME_MINUTES">{steps.CountFrameMinutes()}</Item>""";
        if (values.Observation is { } observation)
        {
            var seen = ObservedTime.Over(observation, values.Grid, CellRun.Filling(window), shares: null);
            yield return $"""<Item name="OBSERVED_MINUTES">{seen?.ObservedMinutes}</Item>""";
        }
    }
}
