using JmaVil.Core.Places;
using JmaVil.Core.Places.Covers;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Web.Http.Queries;

/// <summary>For the heavy queries that keep all their places' cells while they go through time.</summary>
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
}
