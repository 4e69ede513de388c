using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Core.Storage.Summaries;
using JmaVil.Grib;

namespace JmaVil.Core.Measures.Folds;

/// <summary>Feeds the days of a span to a fold of levels, each day from its summary if it has one.</summary>
internal static class SpanFolding
{
    /// <param name="history">Reads the pieces.</param>
    /// <param name="frames">The span.</param>
    /// <param name="part">The pieces to fold.</param>
    /// <param name="aggregatorOf">Makes the folder for a share of the pieces.</param>
    /// <param name="cancel">Stops the work.</param>
    /// <returns>The values of the folded levels.</returns>
    public static async Task<LevelTable> FoldAsync(
        this History history, FrameRun frames, GridPart part, Func<int[], ISpanAggregator> aggregatorOf, CancellationToken cancel)
    {
        LevelTable? table = null;
        await part.ShareAsync(async (pieces, stopped) =>
        {
            var folder = aggregatorOf(pieces);
            ISpanAggregator AddSummary(Day _, Summary summary)
            {
                folder.Add(summary);
                return folder;
            }

            await foreach (var (day, summarised) in history.LookAsync(frames.Days, pieces, folder.LayersOf, AddSummary, stopped))
            {
                if (summarised is null)
                {
                    await history.ReadAsync(day.Frames, pieces, floor: null, (frame, packed) =>
                    {
                        folder.Add(day, frame, packed);
                        return true;
                    }, stopped, withWholeTables: true);
                }
            }

            // Every share has seen every day's table.
            table = folder.Finish();
        }, cancel);
        return table!;
    }
}
