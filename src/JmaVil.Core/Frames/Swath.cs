using System.Text;
using JmaVil.Core.Times;
using JmaVil.Grib;

namespace JmaVil.Core.Frames;

/// <summary>Builds the frame that has each cell's highest level over a span. It holds two grids, however long the span is.</summary>
internal sealed class Swath(FrameEntry entry, SpareGrids spare)
{
    public const int MaxFrames = 2016;

    private readonly LevelGrid highest = LevelGrid.Blank(Lattice.Of(entry.Product.Grid), spare);
    private (FrameEntry Part, LevelTable Table)? longest;

    /// <summary>The entry of a swath. Its revision changes with any of its frames, and its time is its last frame's.</summary>
    public static FrameEntry Over(Timeline timeline, DateTime from, DateTime to)
    {
        var count = timeline.CountBetween(from, to);
        if (count is 0 or > MaxFrames)
        {
            var span = $"from {Instant.Format(from)} to {Instant.Format(to)}";
            throw count == 0 ? timeline.NotFound(span, from) : new ProblemException(
                ProblemCode.QueryTooLarge,
                $"There are {count:N0} frames {span}, and a swath takes at most {MaxFrames:N0}. Shorten the span.");
        }

        FrameEntry[] parts = [.. timeline.Between(from, to)];
        return parts[^1] with
        {
            PeriodStart = parts[0].PeriodStart,
            Revision = Revision.Of(Encoding.ASCII.GetBytes(string.Concat(parts.Select(part => part.Revision)))),
            Max = parts.Max(part => part.Max),
            IsTest = parts.Any(part => part.IsTest),
            Parts = parts,
        };
    }

    public void Add(Frame part)
    {
        if (longest is var (other, table))
        {
            RequireAgreement(other, table, part.Entry, part.Table);
        }

        longest = longest is null || part.Table.LastLevel > longest.Value.Table.LastLevel ? (part.Entry, part.Table) : longest;
        highest.Fold(part.Levels, default(KeepHighest));
    }

    public Frame Finish() => new(entry, longest!.Value.Table, highest);

    private static void RequireAgreement(FrameEntry one, LevelTable ones, FrameEntry other, LevelTable others)
    {
        for (var level = 1; level <= Math.Min(Level.LastIn(ones), Level.LastIn(others)); level++)
        {
            if (ones.ValueOf(level) != others.ValueOf(level))
            {
                throw new ProblemException(ProblemCode.TablesDisagree, $"Level {level} is {ones.ValueOf(level)} in {one}, but " +
                    $"{others.ValueOf(level)} in {other}, so they make no swath. Ask for a span with only one of them.");
            }
        }
    }
}
