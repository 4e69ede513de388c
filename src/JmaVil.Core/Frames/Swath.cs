using System.Text;
using JmaVil.Core.Times;
using JmaVil.Grib;

namespace JmaVil.Core.Frames;

/// <summary>Builds the frame that has each cell's highest level over a span. It holds two grids, however long the span is.</summary>
internal sealed class Swath(FrameEntry entry, SpareGrids spare)
{
    public const int MaxFrames = 2016;

    private readonly byte[] highest = spare.Take(entry.Product.Grid.CellCount);
    private readonly byte[] next = spare.Take(entry.Product.Grid.CellCount);
    private (FrameEntry Part, FrameHeader Header)? longestTable;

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

    public void Add(FrameEntry part, byte[] bytes)
    {
        var message = GribMessage.Parse(bytes);
        var field = message.Fields[0];
        if (longestTable is var (other, header))
        {
            RequireAgreement(other, header.Table, part, field.Table);
            field.Decode(next);
            Maximum.Raise(highest, next);
        }
        else
        {
            field.Decode(highest);
        }

        if (longestTable is null || field.Table.LastLevel > longestTable.Value.Header.Table.LastLevel)
        {
            longestTable = (part, FrameHeader.Of(message, bytes.Length));
        }
    }

    public Frame Finish()
    {
        spare.Keep(next);
        return new Frame(entry, longestTable!.Value.Header, highest, spare);
    }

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
