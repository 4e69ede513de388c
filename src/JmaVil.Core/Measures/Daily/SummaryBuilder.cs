using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Storage.Archives;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Core.Storage.Summaries;

namespace JmaVil.Core.Measures.Daily;

/// <summary>Makes one day's summary. When frames have only been added to the day's end, it goes on from where it was.</summary>
internal sealed class SummaryBuilder(Archive archive)
{
    private readonly GridPool spare = new();

    /// <summary>Goes on from the stored summary, if that is of the day's first frames.</summary>
    /// <returns>Null if the day is better left without one: its tables disagree, or the summary would not fit the room.</returns>
    /// <exception cref="ProblemException">A frame is damaged, or has changed.</exception>
    public async Task<(byte[] Index, byte[] Codes)?> BuildAsync(Day day, double roomBytes, CancellationToken cancel)
    {
        var lattice = Lattice.Of(day.Product.Grid);
        var (highest, gaps, table) = (LevelGrid.Blank(lattice, spare), LevelGrid.Blank(lattice, spare), new CommonTable(day.Product));
        try
        {
            for (var done = await ResumeAsync(day, highest, gaps, table, cancel); done < day.Frames.Length; done++)
            {
                var entry = day.Frames[done];
                var frame = Frame.Decode(entry, await archive.ReadMessageAsync(entry, cancel) ?? throw History.Changed(entry), spare);
                table.Add(entry.Time, frame.Table);
                highest.Fold(frame.Levels, default(KeepHighest));
                gaps.Fold(frame.Levels, new Gaps(framesBefore: done));
                frame.Dispose();
            }

            var packed = Summary.Pack(highest, gaps, table);
            return packed.Index.Length + packed.Codes.Length <= roomBytes ? packed : null;
        }
        catch (ProblemException problem) when (problem.Code == ProblemCode.TablesDisagree)
        {
            return null;
        }
        finally
        {
            highest.Dispose();
            gaps.Dispose();
        }
    }

    /// <returns>How many of the day's frames the stored summary stood for.</returns>
    private async Task<int> ResumeAsync(Day day, LevelGrid highest, LevelGrid gaps, CommonTable table, CancellationToken cancel)
    {
        var done = 0;
        var entries = Summary.EntriesFor(highest.Lattice, highest.Lattice.Pieces, Layers.Both);
        var request = new PieceRequest(day.Product, day.End, day.End, entries) { Source = PieceSource.Summaries };
        await archive.ReadPiecesAsync(request, (_, revision, set) =>
        {
            done = set.IsSound ? day.CountFirstFramesOf(revision) : 0;
            if (done > 0)
            {
                var summary = new Summary(set, Layers.Both);
                table.Add(summary.TableTime, summary.Table);
                highest.Fold(highest.Lattice.Pieces, summary.Highest, default(KeepHighest));
                gaps.Fold(gaps.Lattice.Pieces, summary.Missing, default(KeepHighest));
            }

            return false;
        }, cancel);
        return done;
    }
}
