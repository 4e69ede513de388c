using System.Numerics;
using JmaVil.Core.Frames;
using JmaVil.Grib;

namespace JmaVil.Core.Tiles;

/// <summary>The colours that one tile uses, as 0xRRGGBBAA. Index 0 is transparent.</summary>
internal sealed class Palette
{
    /// <summary>For <c>style=levels</c>: index and grey are both the level.</summary>
    public static readonly Palette Greys = new([0, .. Enumerable.Range(1, 255).Select(level => ((uint)level * 0x01010100) | 0xff)]);

    private Palette(uint[] colors) => Colors = colors;

    public uint[] Colors { get; }

    /// <summary>The fewest bits a pixel that PNG allows for so many colours.</summary>
    public int Depth => Colors.Length switch { <= 2 => 1, <= 4 => 2, <= 16 => 4, _ => 8 };

    /// <summary>Turns levels into indexes of a palette that has only the colours needed, so that a pixel takes few bits.</summary>
    public static Palette Apply(Span<byte> values, LevelTable table, TileOptions options)
    {
        if (options.ShowsLevels)
        {
            var first = Level.FirstAtOrAbove(table, options.Min);
            foreach (ref var level in values)
            {
                level = level < first ? Level.Missing : level;
            }

            return Greys;
        }

        List<uint> colors = [0];
        Span<short> indexOfLevel = stackalloc short[256];
        indexOfLevel.Fill(-1);
        while (!values.IsEmpty)
        {
            // Most of a tile lies in long runs of one level, which are turned a vector at a time.
            var isRun = values.Length >= Vector<byte>.Count && new Vector<byte>(values) == new Vector<byte>(values[0]);
            var chunk = values[..Math.Min(values.Length, Vector<byte>.Count)];
            foreach (ref var value in isRun ? chunk[..1] : chunk)
            {
                if (indexOfLevel[value] < 0)
                {
                    indexOfLevel[value] = IndexOf(ColorOf(value, table, options), colors);
                }

                value = (byte)indexOfLevel[value];
            }

            if (isRun)
            {
                new Vector<byte>(chunk[0]).CopyTo(chunk);
            }

            values = values[chunk.Length..];
        }

        return new Palette([.. colors]);
    }

    private static uint ColorOf(byte level, LevelTable table, TileOptions options)
    {
        if (level < Level.FirstEcho)
        {
            return level == Level.Missing && options.ShadesMissing ? TileOptions.MissingShade : 0;
        }

        var (value, classes) = (table.ValueOf(level), options.Scale.Classes);
        var index = classes.Count - 1;
        while (index >= 0 && classes[index].From > value)
        {
            index--;
        }

        return index < 0 ? 0 : classes[index].Rgba;
    }

    private static short IndexOf(uint color, List<uint> colors)
    {
        if (!colors.Contains(color))
        {
            colors.Add(color);
        }

        return (short)colors.IndexOf(color);
    }
}
