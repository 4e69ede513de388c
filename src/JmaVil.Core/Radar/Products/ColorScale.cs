using System.Globalization;

namespace JmaVil.Core.Radar.Products;

/// <summary>A colour as 0xRRGGBBAA, from a value up to the next class.</summary>
internal readonly record struct ColorClass(double From, uint Rgba);

/// <summary>Colour classes in ascending order.</summary>
internal sealed class ColorScale(IReadOnlyList<ColorClass> classes)
{
    public const int MaxClasses = 250;

    private static readonly uint[] JmaColors = [0xf2f2ff, 0xa0d2ff, 0x218cff, 0x0041ff, 0xfaf500, 0xff9900, 0xff2800, 0xb40068];

    private static readonly uint[] NwsColors =
    [
        0x787878, 0x00ecec, 0x01a0f6, 0x0000f6, 0x00ff00, 0x00c800, 0x009000, 0xffff00,
        0xe7c000, 0xff9000, 0xff0000, 0xd60000, 0xc00000, 0xff00ff, 0x9955c9, 0xebebeb,
    ];

    public static ColorScale None { get; } = new([]);

    /// <summary>JMA's own scale for mm/h and mm.</summary>
    public static ColorScale Rain { get; } = Jma(0, 1, 5, 10, 20, 30, 50, 80);

    public static ColorScale Height { get; } = Jma(0, 2, 4, 6, 8, 10, 12, 14);

    /// <summary>For counts of days: from sand to violet, so that it is not taken for one of the weather's scales.</summary>
    public static ColorScale Days { get; } = new(
    [
        new(1, 0xfde9a9ff), new(2, 0xfbc36bff), new(3, 0xf5974eff), new(5, 0xe8654aff),
        new(10, 0xc73e63ff), new(20, 0x9a2a7aff), new(50, 0x66207cff), new(100, 0x321355ff),
    ]);

    /// <summary>The VIL scale of NOAA's Weather and Climate Toolkit, in steps of 5 kg/m².</summary>
    public static ColorScale Nws { get; } = new([.. NwsColors.Select((rgb, index) => new ColorClass(5 * index, Opaque(rgb)))]);

    public IReadOnlyList<ColorClass> Classes => classes;

    /// <summary>The value at which each class starts.</summary>
    public double[] Starts { get; } = [.. classes.Select(colorClass => colorClass.From)];

    /// <summary>JMA's eight colours, starting at the values given.</summary>
    public static ColorScale Jma(params double[] starts) =>
        new([.. starts.Zip(JmaColors, (from, rgb) => new ColorClass(from, Opaque(rgb)))]);

    /// <summary>Reads <c>0:a0d2ff,10:faf500,30:ff2800cc</c>, in any order.</summary>
    public static ColorScale Parse(string text)
    {
        var classes = text.Split(',').Select(ParseClass).OrderBy(colorClass => colorClass.From).ToArray();
        if (classes.Length > MaxClasses)
        {
            throw ProblemException.InvalidParameter($"colors has {classes.Length} classes. Give at most {MaxClasses}.");
        }

        if (classes.GroupBy(colorClass => colorClass.From).FirstOrDefault(same => same.Count() > 1) is { } repeated)
        {
            throw ProblemException.InvalidParameter($"colors starts two classes at {repeated.Key}. Give each value once.");
        }

        return new ColorScale(classes);
    }

    public static string Format(uint rgba) => $"#{rgba:x8}";

    /// <summary>The scale without what lies below a value.</summary>
    public ColorScale From(double min) => new(
    [
        .. classes.Where((_, index) => index + 1 == classes.Count || classes[index + 1].From > min)
            .Select(colorClass => colorClass with { From = Math.Max(colorClass.From, min) }),
    ]);

    private static ColorClass ParseClass(string text)
    {
        if (text.Split(':') is [var from, var color] && color.Trim().TrimStart('#') is { Length: 6 or 8 } hex
            && uint.TryParse(hex, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var number))
        {
            return new ColorClass(Numbers.ParseValue("colors", from), hex.Length == 6 ? Opaque(number) : number);
        }

        throw ProblemException.InvalidParameter(
            $"colors has the class {UserText.Quote(text)}. Write value:rrggbb or value:rrggbbaa with no #, as in 0:a0d2ff,30:ff2800cc.");
    }

    private static uint Opaque(uint rgb) => (rgb << 8) | 0xff;
}
