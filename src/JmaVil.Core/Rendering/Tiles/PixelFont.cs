namespace JmaVil.Core.Rendering.Tiles;

/// <summary>The few letters that a legend needs, 5 dots wide and up to 9 high. A server may have no fonts.</summary>
internal static class PixelFont
{
    public const int Advance = 6;

    /// <summary>A byte for each row from the top, with the leftmost dot in bit 4.</summary>
    private static readonly Dictionary<char, string> Rows = new()
    {
        ['0'] = "0e11111111110e",
        ['1'] = "040c040404040e",
        ['2'] = "0e11010204081f",
        ['3'] = "1e01010e01011e",
        ['4'] = "02060a121f0202",
        ['5'] = "1f101e0101110e",
        ['6'] = "0608101e11110e",
        ['7'] = "1f010204040404",
        ['8'] = "0e11110e11110e",
        ['9'] = "0e11110f01020c",
        ['.'] = "00000000000404",
        ['/'] = "01010204081010",
        ['a'] = "00000e010f110f",
        ['d'] = "01010f1111110f",
        ['e'] = "00000e111f100e",
        ['g'] = "00000f1111110f010e",
        ['h'] = "10101e11111111",
        ['k'] = "10101214181412",
        ['l'] = "0c04040404040e",
        ['m'] = "00001a15151515",
        ['n'] = "00001e11111111",
        ['o'] = "00000e1111110e",
        ['s'] = "00000f100e011e",
        ['t'] = "08081e08080806",
        ['v'] = "00001111110a04",
        ['y'] = "0000111111110f010e",
    };

    public static IEnumerable<(int X, int Y)> DotsOf(string text) =>
        from letter in text.Index()
        from row in Convert.FromHexString(Rows.GetValueOrDefault(letter.Item, "")).Index()
        from column in Enumerable.Range(0, 5)
        where (row.Item & (0x10 >> column)) != 0
        select ((letter.Index * Advance) + column, row.Index);
}
