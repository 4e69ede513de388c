using System.Buffers.Binary;
using System.Runtime.InteropServices;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Rendering.Rasters;

/// <summary>A window of a run of frames as a NetCDF file with CF conventions. Any part of it is made when it is read.</summary>
internal sealed class Cube : IDisposable
{
    public const int MaxFrames = 10_000;
    public const int MaxValues = 250_000_000;

    private const int Time = 0, Lat = 1, Lon = 2, Ends = 3;

    private const string Wgs84 = """GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],""" +
        """PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]""";

    private readonly CubeSteps steps;
    private readonly Window window;
    private readonly byte[] header;
    private int loadedStep = -1;

    /// <param name="product">The product of the frames.</param>
    /// <param name="steps">At least one. The cube disposes of them.</param>
    /// <param name="isTest">Whether any of the frames is marked as a test product.</param>
    public Cube(Product product, CubeSteps steps, bool isTest)
    {
        (this.steps, window) = (steps, steps.Window);
        header = Describe(product, isTest);
    }

    public long Length => header.Length + (steps.Variables.Count * steps.Periods.Count * StepBytes);

    private long StepBytes => sizeof(float) * (long)window.CellCount;

    public static string NameOf(Product product) => product.Id.Replace('-', '_');

    public static void RequireAffordable(int frames, Window window)
    {
        if (frames > MaxFrames || (long)frames * window.CellCount > MaxValues)
        {
            throw new ProblemException(ProblemCode.QueryTooLarge,
                $"{frames:N0} frames of {window.CellCount:N0} cells are past a cube's limit of {MaxFrames:N0} frames and " +
                $"{MaxValues:N0} values. Ask for a smaller box or a shorter span.");
        }
    }

    /// <summary>Reads from an offset before the end, and no further than the end of a step.</summary>
    public async ValueTask<int> ReadAsync(long offset, Memory<byte> target)
    {
        if (offset < header.Length)
        {
            return CopySome(header.AsSpan((int)offset), target.Span);
        }

        var (grids, within) = Math.DivRem(offset - header.Length, StepBytes);
        var (variable, step) = Math.DivRem((int)grids, steps.Periods.Count);
        if (step != loadedStep)
        {
            await steps.LoadAsync(step);
            loadedStep = step;
        }

        return ReadRows(variable, (int)within, target.Span);
    }

    public void Dispose() => steps.Dispose();

    private static double Seconds(DateTime time) => (time - DateTime.UnixEpoch).TotalSeconds;

    private static int CopySome(ReadOnlySpan<byte> source, Span<byte> target)
    {
        source[..Math.Min(source.Length, target.Length)].CopyTo(target);
        return Math.Min(source.Length, target.Length);
    }

    private static NetCdfVariable Describe(CubeVariable variable)
    {
        List<(string, object)> attributes =
        [
            ("long_name", variable.LongName), ("units", variable.Units), ("_FillValue", float.NaN), ("grid_mapping", "crs"),
            ("cell_methods", variable.CellMethods),
        ];
        if (variable.Comment is not null)
        {
            attributes.Add(("comment", variable.Comment));
        }

        return new NetCdfVariable(variable.Name, [Time, Lat, Lon], Values: null, [.. attributes]);
    }

    private int ReadRows(int variable, int offset, Span<byte> target)
    {
        Span<float> line = stackalloc float[window.Columns];
        var bits = MemoryMarshal.Cast<float, int>(line);
        var (row, skipped) = Math.DivRem(offset, sizeof(float) * window.Columns);
        var written = 0;
        for (; row < window.Rows && written < target.Length; row++, skipped = 0)
        {
            steps.ReadRow(variable, row, line);
            BinaryPrimitives.ReverseEndianness(bits, bits);
            written += CopySome(MemoryMarshal.AsBytes(line)[skipped..], target[written..]);
        }

        return written;
    }

    private byte[] Describe(Product product, bool isTest)
    {
        var periods = steps.Periods;
        var grid = product.Grid;
        var edges = grid.EdgesOf(window);
        return NetCdfHeader.Write(
            [("time", periods.Count), ("lat", window.Rows), ("lon", window.Columns), ("nv", 2)],
            [("Conventions", "CF-1.8"), ("title", product.Name), ("source", Credit.Text), ("test", isTest ? "true" : "false")],
            [
                new("time", [Time], [.. periods.Select(period => Seconds(period.End))],
                    ("standard_name", "time"), ("long_name", "end of the step's period"), ("axis", "T"), ("bounds", "time_bnds"),
                    ("units", "seconds since 1970-01-01 00:00:00"), ("calendar", "standard")),
                new("time_bnds", [Time, Ends], [.. periods.SelectMany(period => new[] { Seconds(period.Start), Seconds(period.End) })]),
                new("lat", [Lat], [.. Enumerable.Range(window.FirstRow, window.Rows).Select(at => grid.LatitudeAt(at + 0.5))],
                    ("standard_name", "latitude"), ("units", "degrees_north"), ("axis", "Y")),
                new("lon", [Lon], [.. Enumerable.Range(window.FirstColumn, window.Columns).Select(at => grid.LongitudeAt(at + 0.5))],
                    ("standard_name", "longitude"), ("units", "degrees_east"), ("axis", "X")),

                // GDAL's own two attributes place a cube that is too narrow for its coordinates to give a cell's size.
                new("crs", [], [0],
                    ("grid_mapping_name", "latitude_longitude"), ("crs_wkt", Wgs84), ("spatial_ref", Wgs84),
                    ("GeoTransform", $"{edges[0]} {1.0 / grid.ColumnsPerDegree} 0 {edges[3]} 0 {-1.0 / grid.RowsPerDegree}")),
                .. steps.Variables.Select(Describe),
            ]);
    }
}
