using JmaVil.Core.Measures;
using JmaVil.Core.Places;
using JmaVil.Core.Places.Covers;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Web.Http.Queries;

/// <summary>Works with the cells of a heavy query's places, within the memory that the query reserves.</summary>
internal static class HeldCovers
{
    /// <summary>A run and its share, in lists with room to spare.</summary>
    private const int BytesPerRunOfCover = 24;

    /// <summary>Works out each place's cover, reserving memory as the runs add up.</summary>
    /// <param name="list">The places.</param>
    /// <param name="grid">The grid of their cells.</param>
    /// <param name="bytesPerRun">What the caller will build from each run.</param>
    /// <param name="context">The request.</param>
    public static async Task<List<Cover>> HoldCoversAsync(this PlaceList list, Grid grid, int bytesPerRun, HttpContext context)
    {
        var (covers, memory, runs) = (new List<Cover>(list.Places.Count), new GrowingMemory(context), 0L);
        foreach (var (_, cover) in list.CoversIn(grid, context.RequestAborted))
        {
            covers.Add(cover.Line is null ? cover : cover with { Line = null });
            runs += cover.Runs.Count;
            await memory.GrowToAsync(runs * (BytesPerRunOfCover + bytesPerRun));
        }

        return covers;
    }

    /// <summary>
    /// Opens the values at the cells of some covers, which may be listed several times. It reserves memory first, unless the selection is
    /// one of the many of <see cref="OwnTimes"/>, which has reserved for all.
    /// </summary>
    public static async Task<PlaceValues> OpenCoversAsync(
        this GridReader grids, ResolvedSelection resolved, IEnumerable<Cover> covers, HttpContext context, bool isOneOfMany = false)
    {
        var runs = covers.SelectMany(cover => cover.Runs);
        if (!isOneOfMany && GridReader.BytesToOpen(resolved, runs) is var bytes and > 0)
        {
            await context.ReserveMemoryAsync(bytes);
        }

        return await grids.OpenAsync(resolved, runs, context.RequestAborted, mayCache: !isOneOfMany);
    }
}
