namespace JmaVil.Core.Places.CoordinateSystems;

/// <summary>A reference ellipsoid, with its equatorial radius in metres.</summary>
internal sealed record Ellipsoid(double Radius, double Flattening)
{
    /// <summary>The ellipsoid of JGD2000 and JGD2011. That of WGS 84 differs by 0.1 mm.</summary>
    public static Ellipsoid Grs80 { get; } = new(6_378_137, 1 / 298.257222101);

    /// <summary>The ellipsoid of the Tokyo datum.</summary>
    public static Ellipsoid Bessel { get; } = new(6_377_397.155, 1 / 299.1528128);
}
