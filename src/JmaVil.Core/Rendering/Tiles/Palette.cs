using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Rendering.Tiles;

/// <summary>The colours that one tile uses, as 0xRRGGBBAA. If any pixel is transparent, that is index 0.</summary>
internal sealed class Palette
{
    /// <summary>The spare bytes that follow a sample's values, so that they can be taken four vectors at a time.</summary>
    public const int Padding = 256;

    /// <summary>For <c>style=levels</c>: index and grey are both the level.</summary>
    public static readonly Palette Greys = new([0, .. Enumerable.Range(1, 255).Select(level => ((uint)level * 0x01010100) | 0xff)]);

    private Palette(uint[] colors) => Colors = colors;

    public uint[] Colors { get; }

    /// <summary>The fewest bits a pixel that PNG allows for so many colours.</summary>
    public int Depth => Colors.Length switch { <= 2 => 1, <= 4 => 2, <= 16 => 4, _ => 8 };

    /// <summary>Turns a sample's levels into indexes of a palette that has only the colours needed, so a pixel takes few bits.</summary>
    public static Palette Apply(in TileSample sample, ClassGrid grid, TileOptions options)
    {
        var values = sample.PaddedValues[..^Padding];
        if (options.ShowsLevels)
        {
            var first = grid.FirstAtOrAbove(options.Min);
            foreach (ref var level in values)
            {
                if (level < first)
                {
                    level = Level.Missing;
                }
            }

            return Greys;
        }

        Span<Step> steps = stackalloc Step[options.Scale.Classes.Count + 3];
        steps = KeepPresent(ListSteps(grid, options, steps), values);
        Span<uint> colors = stackalloc uint[steps.Length + 1];
        var hasTransparent = sample.Columns.ExtendsBeyondGrid || sample.Rows.ExtendsBeyondGrid;
        foreach (var step in steps)
        {
            hasTransparent |= step.Color == 0;
        }

        var count = hasTransparent ? 1 : 0;
        foreach (ref var step in steps)
        {
            var index = colors[..count].IndexOf(step.Color);
            if (index < 0)
            {
                index = count++;
                colors[index] = step.Color;
            }

            step.Index = (byte)index;
        }

        var padded = sample.PaddedValues[..(values.Length + (4 * Vector<byte>.Count) - 1)];
        ReplaceLevelsWithIndexes(MemoryMarshal.Cast<byte, Vector<byte>>(padded), steps);
        return new Palette(colors[..count].ToArray());
    }

    /// <summary>One colour laid over another.</summary>
    public static uint Blend(uint top, uint bottom)
    {
        var over = (top & 0xff) * 255;
        var under = (bottom & 0xff) * (255 - (top & 0xff));
        if (under == 0)
        {
            return top;
        }

        if (over == 0)
        {
            return bottom;
        }

        uint Channel(int shift) => (((((top >> shift) & 0xff) * over) + (((bottom >> shift) & 0xff) * under)) / (over + under)) << shift;
        return Channel(24) | Channel(16) | Channel(8) | ((over + under) / 255);
    }

    /// <summary>The colours on a background. Greys stay as they are, since they are read as numbers.</summary>
    public Palette Over(uint background) =>
        background == 0 || this == Greys ? this : new(Array.ConvertAll(Colors, color => Blend(color, background)));

    /// <summary>Values rise with levels, so each colour has one range of levels. Some ranges are empty.</summary>
    private static Span<Step> ListSteps(ClassGrid grid, TileOptions options, Span<Step> steps)
    {
        steps[0] = new Step(Level.Missing, options.ShadesMissing ? TileOptions.MissingShade : 0);
        steps[1] = new Step(Level.NoEcho, 0);
        var classes = options.Scale.Classes;
        for (var i = 0; i < classes.Count; i++)
        {
            steps[2 + i] = new Step(Math.Max(grid.FirstAtOrAbove(classes[i].From), Level.FirstEcho), classes[i].Rgba);
        }

        steps[^1] = new Step(byte.MaxValue + 1, 0);
        return steps;
    }

    private static Span<Step> KeepPresent(Span<Step> steps, ReadOnlySpan<byte> levels)
    {
        var (kept, highest) = (0, Maximum.Of(levels));
        for (var i = 0; steps[i].From <= highest; i++)
        {
            if (steps[i].From < steps[i + 1].From && levels.ContainsAnyInRange((byte)steps[i].From, (byte)(steps[i + 1].From - 1)))
            {
                steps[kept++] = steps[i];
            }
        }

        return steps[..kept];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReplaceLevelsWithIndexes(Span<Vector<byte>> values, ReadOnlySpan<Step> steps)
    {
        // A level's index is the sum of the rises of all steps that it reaches. A step's rise is its index less that of the step before.
        Span<(Vector<byte> From, Vector<byte> Rise)> rises = stackalloc (Vector<byte>, Vector<byte>)[steps.Length];
        var (count, index) = (0, 0);
        foreach (var step in steps)
        {
            if (step.Index != index)
            {
                rises[count++] = (new Vector<byte>((byte)step.From), new Vector<byte>((byte)(step.Index - index)));
                index = step.Index;
            }
        }

        rises = rises[..count];
        for (var at = 0; at + 4 <= values.Length; at += 4)
        {
            // Most of a picture is clear, and most of the rest is light rain. So few groups of vectors go through many steps.
            var group = values.Slice(at, 4);
            var highest = Vector.Max(Vector.Max(group[0], group[1]), Vector.Max(group[2], group[3]));
            Vector<byte> a = default, b = default, c = default, d = default;
            foreach (var (from, rise) in rises)
            {
                if (Vector.LessThanAll(highest, from))
                {
                    break;
                }

                a += Vector.GreaterThanOrEqual(group[0], from) & rise;
                b += Vector.GreaterThanOrEqual(group[1], from) & rise;
                c += Vector.GreaterThanOrEqual(group[2], from) & rise;
                d += Vector.GreaterThanOrEqual(group[3], from) & rise;
            }

            (group[0], group[1], group[2], group[3]) = (a, b, c, d);
        }
    }

    /// <summary>The colour of the levels from one up to the next step's.</summary>
    private record struct Step(int From, uint Color, byte Index = 0);
}
