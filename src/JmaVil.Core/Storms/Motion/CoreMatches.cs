using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storms.Regions;

namespace JmaVil.Core.Storms.Motion;

/// <summary>Finds the cores of a frame that came from somewhere in the frame before. A core that is new has no match.</summary>
internal static class CoreMatches
{
    /// <summary>A core starts at this share of the product's storm threshold, so that a storm is followed as it grows and fades.</summary>
    private const double CoreShare = 0.5;

    private const int FewestDots = 3;

    /// <summary>The most that a match may differ, and the most for one that goes against the motion around it.</summary>
    private const float MostDifference = 0.8f;
    private const float MostDifferenceAlone = 0.35f;
    private const int FewestDotsAlone = 8;

    /// <summary>Two motions are the same within so many dots.</summary>
    private const int SlackDots = 4;

    /// <summary>The lowest value in a core.</summary>
    public static double ThresholdOf(Product product) => CoreShare * product.StormThreshold;

    public static List<Match> Between(Frame earlier, Frame later, CancellationToken cancel)
    {
        var (grid, threshold, size) = (later.Grid, later.Product.StormThreshold, Texture.CellsPerDot(later.Grid));
        var elapsed = later.Entry.Time - earlier.Entry.Time;
        bool HasDots(IEnumerable<CellRun> runs, int dots) => runs.Sum(run => run.Length) >= dots * size * size;

        var cores = RegionField.AtOrAbove(later, ThresholdOf(later.Product)).FindRegions().Select(region => region.Runs);
        var patches = Patch.CoverAll(cores.Where(runs => HasDots(runs, FewestDots)), new Texture(later, threshold), size);
        if (patches.Count > MotionSearch.MaxPatches)
        {
            throw new ProblemException(ProblemCode.QueryTooLarge,
                $"{later.Entry} has {patches.Count:N0} cores and pieces of large cores to follow, and the limit is " +
                $"{MotionSearch.MaxPatches:N0}. Leave out between, or ask for a span without that frame.");
        }

        var search = new MotionSearch(new Texture(earlier, threshold), grid, elapsed);
        var isMatched = search.Find(patches, cancel).ToLookup(match => match.Difference <= MostDifference);

        // A small core that crosses the path of others takes on their motion, and so matches nothing. It is looked for again by itself.
        var alone = isMatched[false].Where(match => HasDots(match.Patch.Runs, FewestDotsAlone))
            .Select(match => search.Find([match.Patch], cancel)[0]).Where(match => match.Difference <= MostDifferenceAlone);

        // A shift beyond the reach is where the search was cut off, on its way to a storm that is too far to be the same.
        var farthestKm = MotionSearch.ReachKm(elapsed) + 1;
        return WithOwnSources(
            isMatched[true].Concat(alone).Where(match =>
                Velocity.Of(match.Shift, grid, match.Patch.Cells.FirstRow, elapsed).Speed * elapsed.TotalHours <= farthestKm),
            SlackDots * size);
    }

    /// <summary>
    /// Drops a match whose source has gone another way in a better one. A new storm would otherwise be joined to a neighbour that
    /// looks like it.
    /// </summary>
    private static List<Match> WithOwnSources(IEnumerable<Match> matches, int slack)
    {
        var kept = new List<Match>();
        var claims = new Dictionary<Cell, Shift>();
        foreach (var match in matches.OrderBy(match => match.Difference + (0.01 * match.Shift.Length / slack)))
        {
            var (down, across) = match.Shift.Rounded;
            Cell SquareOf(CellRun run, int column) => new((run.Row - down) / slack, (column - across) / slack);

            var middle = match.Patch.Runs[match.Patch.Runs.Count / 2];
            if (claims.TryGetValue(SquareOf(middle, middle.FirstColumn + (middle.Length / 2)), out var claimed)
                && (claimed - match.Shift).Length > slack)
            {
                continue;
            }

            kept.Add(match);
            foreach (var run in match.Patch.Runs)
            {
                for (var column = run.FirstColumn; column < run.EndColumn + slack - 1; column += slack)
                {
                    claims.TryAdd(SquareOf(run, Math.Min(column, run.EndColumn - 1)), match.Shift);
                }
            }
        }

        return kept;
    }
}
