using JmaVil.Core.Measures;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Web.Endpoints.Storms;

/// <summary>Joins a VIL frame to the echo tops of the same time.</summary>
internal static class EchoTops
{
    /// <summary>A swath has none, since its peaks come from different times.</summary>
    public static bool ApplyTo(ResolvedSelection resolved) => resolved.Product == Product.Vil && resolved.Span is null;

    /// <summary>The finer product if both are stored.</summary>
    public static FrameEntry? For(ResolvedSelection resolved, FrameCatalog catalog) =>
        ApplyTo(resolved) ? catalog[Product.EchoTop1Km].At(resolved.To) ?? catalog[Product.EchoTop].At(resolved.To) : null;

    /// <summary>The height in km over the centre of a VIL cell.</summary>
    public static double? HeightAt(Frame tops, Cell vilCell)
    {
        var (latitude, longitude) = Product.Vil.Grid.CentreOf(vilCell);
        return Reading.At(tops, tops.Grid.CellAt(new Position((decimal)latitude, (decimal)longitude))).Value;
    }
}
