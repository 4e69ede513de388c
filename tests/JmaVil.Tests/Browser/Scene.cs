using Microsoft.Playwright;

namespace JmaVil.Tests.Browser;

/// <summary>
/// The weather of these tests: one patch of echo at sea, clear of coasts and labels, from 34.9 to 35 N and 141 to 141.15 E.
/// </summary>
internal static class Scene
{
    public const double Lat = 34.954;
    public const double Lon = 141.07;
    public const int Zoom = 8;

    public const int Row = 1560;
    public const int Column = 1840;

    /// <summary>Levels of the standard table, with their values and JMA's colours for those.</summary>
    public static readonly Echo
        Faint = new(2, "0.25 kg/m²", 0xf2f2ffff),
        Moderate = new(32, "15.25 kg/m²", 0xfaf500ff),
        Strong = new(141, "89.5 kg/m²", 0xb40068ff);

    /// <summary>The base map's sea, bare and under 40% of the grey 6b7280 that missing cells get.</summary>
    public const uint Sea = 0x9fc9cfff, ShadedSea = 0x8aa6afff;

    public static byte[] Frame(string time, Echo? echo, Action<byte[]>? paint = null, ulong? flags = null) => Made.Frame(time, levels =>
    {
        levels.Paint(Row, Column, rows: 12, columns: 12, echo?.Level ?? 1);
        paint?.Invoke(levels);
    }, flags: flags);

    /// <summary>Waits until the viewer, opened on the patch, has a colour at a place: the patch's middle unless another is given.</summary>
    public static Task ShowsAsync(this IPage page, uint color, double lat = Lat, double lon = Lon) =>
        page.HasColorAsync(page.PixelOf(lat, lon, (Lat, Lon), Zoom + 1), color);

    public static Task ClickMapAsync(this IPage page, double lat = Lat, double lon = Lon)
    {
        var (x, y) = page.PixelOf(lat, lon, (Lat, Lon), Zoom + 1);
        return page.Mouse.ClickAsync(x, y);
    }

    public sealed record Echo(byte Level, string Text, uint Color);
}
