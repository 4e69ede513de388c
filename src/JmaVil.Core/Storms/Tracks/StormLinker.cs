using System.Runtime.InteropServices;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Storms.Motion;

namespace JmaVil.Core.Storms.Tracks;

/// <summary>Says that a storm came from one in an earlier frame, each given by its index, and how it moved.</summary>
internal readonly record struct Link(int Earlier, int Later, Velocity Velocity);

/// <summary>Links the storms of two frames: a later storm, moved back by its motion, came from those that it touches.</summary>
internal static class StormLinker
{
    /// <summary>Two storms look alike if peak, size and shape each agree to this share. Smaller ones would do so by chance.</summary>
    private const double Likeness = 0.9, SmallestLookalikeKm2 = 8;

    /// <summary>The links, those with the most overlap first.</summary>
    public static Link[] Between(
        Frame earlier, StormCells[] ancestors, Frame later, StormCells[] storms, double threshold, CancellationToken cancel)
    {
        var (grid, elapsed, image) = (later.Grid, later.Entry.Time - earlier.Entry.Time, new MotionImage(later, threshold));
        var size = MotionImage.CellsPerPixel(grid);
        var patches = Patch.CoverAll(storms.Select(storm => storm.Runs), image, size);
        if (patches.Count > MotionSearch.MaxPatches)
        {
            throw new ProblemException(ProblemCode.QueryTooLarge,
                $"{later.Entry} has {patches.Count:N0} storms and pieces of large storms to follow, and the limit is " +
                $"{MotionSearch.MaxPatches:N0}. Raise threshold or minAreaKm2.");
        }

        var matches = new MotionSearch(new MotionImage(earlier, threshold), grid, elapsed).Find(patches, cancel);

        var ancestorsByRow = new StormsByRow(ancestors, grid);
        var contacts = new Dictionary<(int Earlier, int Later), List<(Velocity Velocity, double Weight)>>();
        foreach (var (patch, shift, _) in matches)
        {
            var velocity = Velocity.Of(shift, grid, patch.Runs[0].Row, elapsed);
            foreach (var (ancestor, overlap) in ancestorsByRow.Under(patch.Runs, shift, tolerance: size))
            {
                ref var parts = ref CollectionsMarshal.GetValueRefOrAddDefault(contacts, (ancestor, patch.Storm), out _);
                parts ??= [];
                parts.Add((velocity, overlap));
            }
        }

        Link[] links = [.. contacts.OrderByDescending(contact => contact.Value.Sum(part => part.Weight))
            .Select(contact => new Link(contact.Key.Earlier, contact.Key.Later, Velocity.MeanOf(contact.Value)))];
        return [.. links, .. Lookalikes(links)];

        // Where paths cross, a weak storm takes on the motion of the strong one beside it, and so touches nothing.
        IEnumerable<Link> Lookalikes(Link[] found)
        {
            var ended = Enumerable.Range(0, ancestors.Length).Except(found.Select(link => link.Earlier)).ToList();
            foreach (var index in Enumerable.Range(0, storms.Length).Except(found.Select(link => link.Later)))
            {
                cancel.ThrowIfCancellationRequested();
                var storm = storms[index];
                foreach (var ancestor in ended.Where(each => AreAlike(ancestors[each].Step, storm.Step)))
                {
                    var shift = ShiftBetween(ancestors[ancestor].Step, storm.Step, grid);
                    var velocity = Velocity.Of(shift, grid, storm.Step.Peak.Row, elapsed);
                    if (velocity.Speed * elapsed.TotalHours <= MotionSearch.RadiusKm(elapsed)
                        && ancestorsByRow.Under(storm.Runs, shift, tolerance: 0).GetValueOrDefault(ancestor) >= Likeness * storm.Step.Cells)
                    {
                        ended.Remove(ancestor);
                        yield return new Link(ancestor, index, velocity);
                        break;
                    }
                }
            }
        }
    }

    private static bool AreAlike(Step one, Step other) =>
        one.AreaKm2 >= SmallestLookalikeKm2 && Math.Min(one.Max, other.Max) >= Likeness * Math.Max(one.Max, other.Max)
        && Math.Min(one.Cells, other.Cells) >= Likeness * Math.Max(one.Cells, other.Cells);

    private static Shift ShiftBetween(Step from, Step to, Grid grid) =>
        new((from.Latitude - to.Latitude) * grid.RowsPerDegree, (to.Longitude - from.Longitude) * grid.ColumnsPerDegree);
}
