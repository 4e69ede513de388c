using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Archives;
using JmaVil.Grib;

namespace JmaVil.Core.Storage.Catalog;

/// <summary>Reads the radar flags of frames that an older release stored, from their messages: for a query, or to save them.</summary>
internal sealed class RadarFlagReader(FrameCatalog catalog, Archive archive, FrameReader frames)
{
    /// <summary>A copy of a timeline in which the frames of a span, and the frame that covers its end, all have their flags.</summary>
    /// <exception cref="ProblemException">A frame has changed (see <see cref="History.IsChange"/>).</exception>
    public async ValueTask<Timeline> ReadAsync(Timeline timeline, DateTime from, DateTime to, CancellationToken cancel)
    {
        var completed = new List<FrameEntry>();
        foreach (var day in timeline.Between(from, timeline.Covering(to)?.Time ?? to).Days)
        {
            if (day.LacksRadarFlags)
            {
                completed.AddRange(await ReadLackingAsync(day.Frames, cancel));
            }
        }

        return completed.Count == 0 ? timeline : timeline.With(completed.Select(entry => entry.Time), completed);
    }

    /// <summary>Saves the flags that a day's frames lack. Those that another server has saved meanwhile are not read again.</summary>
    public async Task SaveAsync(Day day, CancellationToken cancel)
    {
        var times = Array.ConvertAll(day.Frames, frame => frame.Time);
        await History.AskAsync(async () =>
        {
            var stored = await archive.FindAsync(day.Product, times, cancel);
            await archive.SaveRadarFlagsAsync(await ReadLackingAsync(stored.OrderBy(entry => entry.Time), cancel), cancel);
            return stored;
        });
        await catalog.RefreshAsync(Array.ConvertAll(times, time => (day.Product, time)));
    }

    /// <summary>Of one day's entries, given oldest first, returns those that lacked flags, now with them.</summary>
    private async Task<List<FrameEntry>> ReadLackingAsync(IEnumerable<FrameEntry> entries, CancellationToken cancel)
    {
        var lacking = entries.Where(entry => entry.RadarFlags is null).ToList();
        if (lacking.Count == 0)
        {
            return lacking;
        }

        var inHeads = await ReadHeadsAsync(lacking[0], lacking[^1], cancel);
        for (var index = 0; index < lacking.Count; index++)
        {
            var entry = lacking[index];
            var flags = inHeads.GetValueOrDefault((entry.Time, entry.Revision)) ?? await ReadWholeMessageAsync(entry, cancel);
            lacking[index] = entry with { RadarFlags = flags };
        }

        return lacking;
    }

    private async Task<Dictionary<(DateTime, string?), RadarFlags?>> ReadHeadsAsync(
        FrameEntry first, FrameEntry last, CancellationToken cancel)
    {
        var found = new Dictionary<(DateTime, string?), RadarFlags?>();
        var request = new PieceRequest(first.Product, first.Time, last.Time, Entries: []) { HeadLength = MessageHead.Length };
        try
        {
            await archive.ReadPiecesAsync(request, (time, revision, pieces) =>
            {
                found[(time, revision)] = MessageHead.RadarFlagsIn(pieces.Head, time);
                return true;
            }, cancel);
        }
        catch (ProblemException problem) when (problem.Code == ProblemCode.ArchiveDamaged)
        {
            // The remaining messages are read one by one, so that the damage affects only its own frame.
        }

        return found;
    }

    /// <summary>A damaged message has unknown flags. Uploading the file again repairs both.</summary>
    private async Task<RadarFlags> ReadWholeMessageAsync(FrameEntry entry, CancellationToken cancel)
    {
        try
        {
            return RadarFlags.Of(GribMessage.Parse(await frames.ReadMessageAsync(entry, cancel)).Fields[0].Product);
        }
        catch (ProblemException problem) when (problem.Code == ProblemCode.ArchiveDamaged)
        {
            return RadarFlags.Unknown;
        }
    }
}
