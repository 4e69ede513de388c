using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storms.Regions;

namespace JmaVil.Core.Storms.Motion;

/// <summary>Finds the cores of a frame that came from somewhere in the frame before. A core that is new has no match.</summary>
internal static class CoreMatcher
{
    /// <summary>A core starts at this share of the product's storm threshold, so that a storm is followed as it grows and fades.</summary>
    private const double CoreShare = 0.5;

    private const int MinCorePixels = 3;

    /// <summary>The most that a match may differ, and the most for one that goes against the motion around it.</summary>
    private const float MaxDifference = 0.8f;
    private const float MaxDifferenceAlone = 0.35f;
    private const int MinPixelsAlone = 8;

    /// <summary>Two motions are the same within so many pixels.</summary>
    private const int TolerancePixels = 4;

    /// <summary>The lowest value in a core.</summary>
    public static double ThresholdOf(Product product) => CoreShare * product.StormThreshold;

    public static List<Match> Between(Frame earlier, Frame later, CancellationToken cancel)
    {
        var (grid, threshold, size) = (later.Grid, later.Product.StormThreshold, MotionImage.CellsPerPixel(later.Grid));
        var elapsed = later.Entry.Time - earlier.Entry.Time;
        bool HasPixels(IEnumerable<CellRun> runs, int pixels) => runs.Sum(run => run.Length) >= pixels * size * size;

        var cores = RegionField.AtOrAbove(later, ThresholdOf(later.Product)).FindRegions().Select(region => region.Runs);
        var patches = Patch.CoverAll(cores.Where(runs => HasPixels(runs, MinCorePixels)), new MotionImage(later, threshold), size);
        if (patches.Count > MotionSearch.MaxPatches)
        {
            throw new ProblemException(ProblemCode.QueryTooLarge,
                $"{later.Entry} has {patches.Count:N0} cores and pieces of large cores to follow, and the limit is " +
                $"{MotionSearch.MaxPatches:N0}. Leave out between, or ask for a span without that frame.");
        }

        var search = new MotionSearch(new MotionImage(earlier, threshold), grid, elapsed);
        var isMatched = search.Find(patches, cancel).ToLookup(match => match.Difference <= MaxDifference);

        // A small core that crosses the path of others takes on their motion, and so matches nothing. It is looked for again by itself.
        var alone = isMatched[false].Where(match => HasPixels(match.Patch.Runs, MinPixelsAlone))
            .Select(match => search.Find([match.Patch], cancel)[0]).Where(match => match.Difference <= MaxDifferenceAlone);

        // A shift beyond the search radius points toward a storm that is too far away to be the same one.
        var farthestKm = MotionSearch.RadiusKm(elapsed) + 1;
        return WithoutConflicts(
            isMatched[true].Concat(alone).Where(match =>
                Velocity.Of(match.Shift, grid, match.Patch.Cells.FirstRow, elapsed).Speed * elapsed.TotalHours <= farthestKm),
            TolerancePixels * size);
    }

    /// <summary>
    /// Drops a match if a better one moves the same source area in another direction. A new storm would otherwise be joined to a
    /// neighbour that looks like it.
    /// </summary>
    private static List<Match> WithoutConflicts(IEnumerable<Match> matches, int tolerance)
    {
        var kept = new List<Match>();
        var claims = new Dictionary<Cell, Shift>();
        foreach (var match in matches.OrderBy(match => match.Difference + (0.01 * match.Shift.Length / tolerance)))
        {
            var (down, across) = match.Shift.Rounded;
            Cell SquareOf(CellRun run, int column) => new((run.Row - down) / tolerance, (column - across) / tolerance);

            var middle = match.Patch.Runs[match.Patch.Runs.Count / 2];
            if (claims.TryGetValue(SquareOf(middle, middle.FirstColumn + (middle.Length / 2)), out var claimed)
                && (claimed - match.Shift).Length > tolerance)
            {
                continue;
            }

            kept.Add(match);
            foreach (var run in match.Patch.Runs)
            {
                for (var column = run.FirstColumn; column < run.EndColumn + tolerance - 1; column += tolerance)
                {
                    claims.TryAdd(SquareOf(run, Math.Min(column, run.EndColumn - 1)), match.Shift);
                }
            }
        }

        return kept;
    }
}
