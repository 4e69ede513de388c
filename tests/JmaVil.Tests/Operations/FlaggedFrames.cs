using JmaVil.Core.Radar.Products;

namespace JmaVil.Tests.Operations;

/// <summary>Dry frames with any radar flags.</summary>
internal static class FlaggedFrames
{
    public const ulong AllUp = 0x555_5555_5555;

    /// <summary>Fukui is slot 9, and 0 is "no message".</summary>
    public const ulong FukuiSilent = AllUp & ~(3UL << 18);

    public const string FukuiCity = "lat=36.0641&lon=136.2196";

    private const ulong Placeholder = 0x0123_4567_89AB_CDEF;

    private static readonly Dictionary<Product, byte[]> Templates = new[] { Product.Vil, Product.Intensity, Product.Rainfall }
        .ToDictionary(product => product, product => Made.Frame("2020-01-01T00:00Z", product: product, flags: Placeholder));

    /// <summary>The frame so many steps of ten minutes after the start of 2020. Null flags are marked as missing.</summary>
    public static byte[] At(int step, ulong? flags, Product product = null)
    {
        static byte[] Octets(ulong bits) => Convert.FromHexString($"{bits:x16}");

        var template = Templates[product ?? Product.Vil];
        return template.With(template.AsSpan().IndexOf(Octets(Placeholder)), Octets(flags ?? ulong.MaxValue)).At(Frames.TimeOf(step));
    }
}
