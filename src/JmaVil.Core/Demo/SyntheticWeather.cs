using System.Runtime.Intrinsics;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Demo;

/// <summary>
/// Synthetic VIL that is a function of time alone: fronts of textured rain that drift across Japan, and storm cores that
/// grow, travel and decay. Distances are in cells, which are about a kilometre.
/// </summary>
internal static class SyntheticWeather
{
    private const double FrontSpacing = 620;

    // The wind, in cells a minute: toward the east-north-east at about 45 km/h.
    private const double WindEast = 0.62;
    private const double WindSouth = -0.3;

    private static readonly Grid Grid = Product.Vil.Grid;
    private static readonly DateTime Epoch = new(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    public static byte[] MessageAt(DateTime time) => MessageAt(time, RadarCoverage.Full);

    public static byte[] MessageAt(DateTime time, RadarCoverage coverage)
    {
        var minutes = (time - Epoch).TotalMinutes;
        var levels = new byte[Grid.CellCount];
        Parallel.For(0, Grid.Rows, row =>
        {
            var cells = levels.AsSpan(row * Grid.Columns, Grid.Columns);
            coverage.Paint(cells, row);
            PaintFronts(cells, row, minutes);
        });
        foreach (var (index, site) in RadarCoverage.Full.Sites.Index())
        {
            PaintPassingCore(levels, site, seed: 2 * index, minutes);
            PaintPassingCore(levels, site, seed: (2 * index) + 1, minutes);
        }

        PaintTokyoCore(levels, minutes);
        PaintFastCore(levels, minutes);
        return FrameWriter.Write(Product.Vil, time, VilLevels.Table, levels, coverage.Flags);
    }

    /// <summary>A front changes slowly, so its strength is worked out once for each block of cells.</summary>
    private static void PaintFronts(Span<byte> cells, int row, double minutes)
    {
        const int block = Noise.Lanes;
        var y = Vector256.Create(row - (WindSouth * minutes));
        for (var first = 0; first < cells.Length; first += Noise.Lanes * block)
        {
            if (!cells.Slice(first, Noise.Lanes * block).ContainsAnyExcept(Level.Missing))
            {
                continue;
            }

            var x = Vector256.CreateSequence(first - (WindEast * minutes), block);
            var strengths = FrontAt(x, y, minutes);
            for (var lane = 0; lane < Noise.Lanes; lane++)
            {
                if (strengths[lane] > 0.12)
                {
                    var blockCells = cells.Slice(first + (lane * block), block);
                    PaintRain(blockCells, Vector256.CreateSequence(x[lane], 1), y, strengths[lane], minutes);
                }
            }
        }
    }

    private static void PaintRain(Span<byte> cells, Vector256<double> x, Vector256<double> y, double strength, double minutes)
    {
        // Two textures that slide past each other make the rain change shape as it moves.
        var texture = Noise.Fractal(x / 46, y / 52, octaves: 5, seed: 20)
            + Noise.Fractal((x + Vector256.Create(0.25 * minutes)) / 21, (y + Vector256.Create(0.2 * minutes)) / 24, octaves: 3, seed: 30);
        for (var i = 0; i < cells.Length; i++)
        {
            var excess = (0.8 * strength) + (1.15 * texture[i]) - 1.53;
            Raise(ref cells[i], excess > 0 ? 0.2 * Math.Exp(6.6 * Math.Min(excess, 0.6 + (excess / 6))) : 0);
        }
    }

    /// <summary>From 0 between the fronts to 1 on the line of one. A front is sharp ahead, and trails rain behind.</summary>
    private static Vector256<double> FrontAt(Vector256<double> x, Vector256<double> y, double minutes)
    {
        static Vector256<double> Wide(Vector128<float> noise) => Vector256.WidenLower(noise.ToVector256());
        var along = (0.86 * x) + (0.5 * y) + (420 * Wide(Noise.Fractal(x / 520, y / 520, octaves: 3, seed: 1)));
        var across = along - (FrontSpacing * Vector256.Round(along / FrontSpacing));
        var widths = Vector256.Max(across / 42, across / -125);
        var strength = Wide(Noise.Fractal((x + Vector256.Create(0.3 * minutes)) / 330, y / 330, octaves: 2, seed: 10));
        return Vector256.Exp(-widths * widths) * Vector256.Min(Vector256.Create(0.25) + (1.25 * strength), Vector256<double>.One);
    }

    /// <summary>A storm that lives for three hours near a radar, and is then born again somewhere else near it.</summary>
    private static void PaintPassingCore(byte[] levels, Cell site, int seed, double minutes)
    {
        const double lifeMinutes = 180;
        var lives = (minutes / lifeMinutes) + (seed * 0.381966);
        var (life, age) = ((int)Math.Floor(lives), lives - Math.Floor(lives));
        var peak = (22 + (95 * Math.Pow(Noise.At(life, seed, 40), 2))) * Math.Pow(Math.Sin(Math.PI * age), 2);
        var radius = 4.5 + (4 * Noise.At(life, seed, 41));
        var centreX = site.Column + (240 * (Noise.At(life, seed, 42) - 0.5)) + (WindEast * lifeMinutes * (age - 0.5));
        var centreY = site.Row + (240 * (Noise.At(life, seed, 43) - 0.5)) + (0.4 * WindSouth * lifeMinutes * (age - 0.5));
        PaintCore(levels, centreX, centreY, radius, peak, age, seed);
    }

    /// <summary>A storm that circles and pulses over Tokyo and never dies, so that the examples there always find an echo.</summary>
    private static void PaintTokyoCore(byte[] levels, double minutes)
    {
        var tokyo = Grid.CellAt(new Position(35.68m, 139.77m))!.Value;
        var (south, east) = Math.SinCos(minutes / 23);
        var pulse = Math.Sin(minutes / 17);
        PaintCore(levels, tokyo.Column + (4 * east), tokyo.Row + (4 * south), radius: 8, peak: 45 + (20 * pulse), age: south, seed: 99);
    }

    /// <summary>
    /// A small core that crosses the north of the Kanto plain at 90 km/h, every two hours. It moves further between two frames than it
    /// is long, so its swath has gaps without between=motion.
    /// </summary>
    private static void PaintFastCore(byte[] levels, double minutes)
    {
        const double lifeMinutes = 120, columnsPerMinute = 1.3, rowsPerMinute = 0.25;
        var start = Grid.CellAt(new Position(36.5m, 138.7m))!.Value;
        var age = minutes - (lifeMinutes * (Math.Ceiling(minutes / lifeMinutes) - 1));
        var peak = 55 + (25 * Math.Sin(Math.PI * age / lifeMinutes));
        var (centreX, centreY) = (start.Column + (columnsPerMinute * age), start.Row + (rowsPerMinute * age));
        PaintCore(levels, centreX, centreY, radius: 4.5, peak, age: 0.3 * age / lifeMinutes, seed: 98);
    }

    private static void PaintCore(byte[] levels, double centreX, double centreY, double radius, double peak, double age, int seed)
    {
        var reach = (int)(radius * 8);
        for (var row = (int)centreY - reach; row <= centreY + reach; row++)
        {
            for (var column = (int)centreX - reach; column <= centreX + reach; column += Noise.Lanes)
            {
                var (across, dy) = (Vector256.CreateSequence(column - centreX, 1) / radius, (row - centreY) / radius);
                var textures = Noise.Fractal((across * 0.6) + Vector256.Create(3 * age), Vector256.Create(dy * 0.6), octaves: 4, 50 + seed);
                for (var i = 0; i < Noise.Lanes; i++)
                {
                    Raise(ref levels[Grid.IndexOf(new Cell(row, column + i))], CoreAt(across[i], dy, textures[i], peak));
                }
            }
        }
    }

    /// <summary>The value so many radii from a core's centre. It reaches further downwind.</summary>
    private static double CoreAt(double dx, double dy, float texture, double peak)
    {
        // From here on, even the strongest core has faded to nothing.
        const double faded = 3.3;
        var (downwind, sideways) = ((0.9 * dx) - (0.44 * dy), (0.44 * dx) + (0.9 * dy));
        downwind /= downwind > 0 ? 1.7 : 1;
        var distance = Math.Sqrt((downwind * downwind) + (sideways * sideways)) * (0.35 + (1.5 * texture));
        return distance > faded ? 0 : (peak * Math.Exp(-1.45 * Math.Pow(distance, 1.35)) * (0.8 + (0.5 * texture))) - 0.15;
    }

    private static void Raise(ref byte level, double value)
    {
        if (value > 0 && level != Level.Missing)
        {
            level = Math.Max(level, VilLevels.LevelOf(value));
        }
    }
}
