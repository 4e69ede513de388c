using JmaVil.Core.Grids;

namespace JmaVil.Core.Places;

/// <summary>What the polygons of one request may add up to.</summary>
internal static class AreaLimits
{
    public const int BodyBytes = 64 << 20;
    public const int Areas = 20_000;
    public const int Rings = 500_000;
    public const int Vertices = 3_000_000;
    public const int Crossings = 5_000_000;
    public const int Cells = 1_000_000_000;

    /// <summary>Refuses, before any scanning, polygons that would take too long or too much memory.</summary>
    public static void RequireAffordable(IEnumerable<Polygons> areas, Grid grid)
    {
        var costs = areas.Select(area => area.CostIn(grid)).ToList();
        if (costs.Sum(cost => cost.Crossings) > Crossings)
        {
            throw Past($"{Crossings:N0} crossings of an edge and a row of cells");
        }

        if (costs.Sum(cost => cost.Cells) > Cells)
        {
            throw Past($"{Cells:N0} cells in their bounding boxes");
        }
    }

    public static ProblemException Past(string limit) =>
        new(ProblemCode.QueryTooLarge, $"The areas are past the limit of {limit}. Simplify them, or send fewer at a time.");
}
