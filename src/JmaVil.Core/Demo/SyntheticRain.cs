using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Grib;

namespace JmaVil.Core.Demo;

/// <summary>
/// Synthetic rain: a stationary front along the Pacific coast from Kyushu to Kanto, which is heaviest on the hills behind Owase.
/// It rains for 24 hours in every 36. Distances are in cells, which are about a kilometre.
/// </summary>
/// <param name="origin">A time just after the peak of a wet spell. The rain is relative to it, so every run looks the same.</param>
internal sealed class SyntheticRain(DateTime origin)
{
    private const double CycleHours = 36, WetHours = 24, WetHoursAtOrigin = 14;
    private const double HalfLength = 640, HalfWidth = 75, RowsPerColumn = -0.56;
    private const double FrontMmPerHour = 8, HillsMmPerHour = 13, HillsRadius = 30;
    private const int MaxMm = 200;

    private static readonly Grid Grid = Grid.OneKilometre;
    private static readonly Cell Owase = Grid.CellAt(new Position(34.07m, 136.19m))!.Value;

    /// <summary>0, 0.4 and then whole millimetres, much as JMA gives analysed rainfall.</summary>
    private static readonly LevelTable Table =
        new(decimalScale: 1, [0, 4, .. Enumerable.Range(1, MaxMm).Select(mm => (ushort)(10 * mm))]);

    /// <summary>A frame of a 1 km rain product. It shows the rate at the middle of its period, which is also an hour's amount.</summary>
    public byte[] MessageAt(Product product, DateTime time)
    {
        var hours = (time - origin).TotalHours - (product.PeriodMinutes / 120.0);
        var levels = ArrayPool<byte>.Shared.Rent(Grid.CellCount);
        for (var row = 0; row < Grid.Rows; row++)
        {
            var cells = levels.AsSpan(row * Grid.Columns, Grid.Columns);
            cells.Clear();
            RadarCoverage.Full.Paint(cells, row);
            PaintFront(cells, row, hours);
        }

        var message = FrameWriter.Write(product, time, Table, levels.AsSpan(0, Grid.CellCount), RadarCoverage.Full.Flags);
        ArrayPool<byte>.Shared.Return(levels);
        return message;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PaintFront(Span<byte> cells, int row, double hours)
    {
        var (south, sway) = (row - Owase.Row, 22 * Math.Sin(hours / 5));
        var y = Vector256.Create(row + (14 * hours));
        for (var east = -(int)HalfLength; east < HalfLength; east += Noise.Lanes)
        {
            var across = (south - (RowsPerColumn * east) - sway) / HalfWidth;
            if (Math.Abs(across) > 2)
            {
                continue;
            }

            // Each spell travels along the front from the west.
            var hills = Math.Exp(-((east * east) + (south * south)) / (2 * HillsRadius * HillsRadius));
            var front = Math.Exp(-across * across) * (1 - Math.Pow(east / HalfLength, 2));
            var rate = ((FrontMmPerHour * front) + (HillsMmPerHour * hills)) * StrengthAt(hours - (east / 70.0));
            if (rate > 0.1)
            {
                var texture = Noise.Fractal(Vector256.CreateSequence(east - (25 * hours), 1) / 60, y / 34, octaves: 3, seed: 70);
                PaintShowers(cells.Slice(Owase.Column + east, Noise.Lanes), rate, texture);
            }
        }
    }

    private static void PaintShowers(Span<byte> cells, double rate, Vector128<float> texture)
    {
        for (var i = 0; i < cells.Length; i++)
        {
            if (cells[i] != Level.Missing)
            {
                cells[i] = LevelOf(rate * 4.5 * texture[i] * texture[i]);
            }
        }
    }

    /// <summary>From 0 between the spells to 1 at the height of one.</summary>
    private static double StrengthAt(double hours)
    {
        var cycles = (hours + WetHoursAtOrigin) / CycleHours;
        var hoursIntoSpell = (cycles - Math.Floor(cycles)) * CycleHours;
        return hoursIntoSpell < WetHours ? Math.Pow(Math.Sin(Math.PI * hoursIntoSpell / WetHours), 2) : 0;
    }

    private static byte LevelOf(double mm) => mm switch
    {
        < 0.3 => Level.NoEcho,
        < 0.7 => Level.FirstEcho,
        _ => (byte)(Level.FirstEcho + Math.Min(Math.Round(mm), MaxMm)),
    };
}
