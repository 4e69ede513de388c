using JmaVil.Grib;

namespace JmaVil.Core.Radar.Products;

/// <summary>The status of each radar in one frame: octets 59-66 of template 4.50008, with two bits for each slot from the lowest.</summary>
internal readonly record struct RadarFlags(ulong Bits)
{
    /// <summary>The only template whose layout is known. In 4.50011 the same octets mean something else.</summary>
    public const int Template = 50008;

    /// <summary>The low bit of each of the 22 slots. In analysed rainfall, higher slots are other sources.</summary>
    private const ulong LowBits = 0x555_5555_5555;

    /// <summary>For a frame that does not say. GRIB marks a missing value with all ones.</summary>
    public static RadarFlags Unknown => new(ulong.MaxValue);

    public bool IsKnown => Bits != ulong.MaxValue;

    /// <summary>Each radar's status, in slot order. Empty if the flags are unknown.</summary>
    public IEnumerable<(RadarSite Radar, RadarStatus Status)> Statuses =>
        IsKnown ? RadarSite.All.Zip(Enumerable.Range(0, RadarSite.All.Count).Select(StatusOf)) : [];

    /// <summary>
    /// The flags with every <see cref="RadarStatus.NoEcho"/> changed to <see cref="RadarStatus.Echo"/>. Two frames then have equal flags
    /// if the same radars are down in the same way, whatever the weather.
    /// </summary>
    public RadarFlags WithoutWeather => new((Bits | UpBits) & ~(UpBits << 1));

    /// <summary>Has bit 2n set if the radar in slot n is known to have sent no message, or not to have been operating.</summary>
    public ulong DownBits => IsKnown ? ~UpBits & LowBits : 0;

    /// <summary>The two bits of a slot differ for <see cref="RadarStatus.Echo"/> and <see cref="RadarStatus.NoEcho"/>.</summary>
    private ulong UpBits => (Bits ^ (Bits >> 1)) & LowBits;

    public static RadarFlags Of(ProductDefinition header) =>
        header is { Template: Template, RadarFlags1: { } bits } ? new RadarFlags(bits) : Unknown;

    public RadarStatus StatusOf(int slot) => (RadarStatus)((Bits >> (2 * slot)) & 3);

    public bool IsDown(int slot) => ((DownBits >> (2 * slot)) & 1) != 0;
}
