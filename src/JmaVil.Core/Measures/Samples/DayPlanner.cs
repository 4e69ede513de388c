using System.IO.Hashing;
using System.Runtime.CompilerServices;
using JmaVil.Core.Measures.Totals;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Runtime.Caching;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Core.Storage.Summaries;

namespace JmaVil.Core.Measures.Samples;

/// <summary>
/// Reads the daily summaries and totals at some places, to tell what need not be read of the frames. Series, cubes, peaks and
/// episodes all skip by its outlines.
/// </summary>
internal sealed class DayPlanner(History history, PieceLayout layout)
{
    private const int BatchBytes = 2 << 20;
    private const int BatchesAtOnce = 3;
    public const int BytesPerSlotAndDay = sizeof(byte) + sizeof(byte) + sizeof(bool) + sizeof(uint);

    private KnownGaps? lastGaps;

    /// <summary>Values below it do not matter. On a day that reached it nowhere, the highest levels are not read.</summary>
    public double Floor { get; init; }

    /// <summary>False if it does not matter which cells were missing.</summary>
    public bool ReadsGaps { get; init; } = true;

    /// <summary>Whether to read the days' totals of rain too. That costs about twice what the summaries do.</summary>
    public bool ReadsRain { get; init; }

    /// <summary>About the most memory of the outlines that are read ahead, and of so many more that the caller keeps.</summary>
    public static long MostBytes(long slots, int daysKept) =>
        BytesPerSlotAndDay * slots * (daysKept + (BatchesAtOnce * DaysPerBatch(slots)));

    /// <summary>An outline of each of some days that follow one another in a timeline.</summary>
    public async IAsyncEnumerable<DayOutline> ReadAsync(IEnumerable<Day> days, [EnumeratorCancellation] CancellationToken cancel)
    {
        await foreach (var batch in ReadAhead.SelectAsync(
            days.Chunk(DaysPerBatch(layout.SlotCount)), BatchesAtOnce, ReadBatchAsync, cancel))
        {
            foreach (var outline in batch)
            {
                yield return outline;
            }
        }
    }

    public async Task<DayOutline> ReadAsync(Day day, CancellationToken cancel) => (await ReadBatchAsync([day], cancel))[0];

    private static int DaysPerBatch(long slots) => (int)Math.Clamp(BatchBytes / ((BytesPerSlotAndDay * slots) + 1), 1, History.DaysAtOnce);

    private async Task<List<DayOutline>> ReadBatchAsync(Day[] days, CancellationToken cancel)
    {
        var unpacker = new Unpacker(layout.Lattice);
        var outlines = new List<DayOutline>(days.Length);
        await foreach (var (day, outline) in history.LookAsync(
            days, layout.Pieces, LayersOf, (day, summary) => Outline(day, summary, unpacker), cancel))
        {
            outlines.Add(outline ?? new DayOutline(day));
        }

        if (ReadsRain)
        {
            await AddRainAsync(outlines.FindAll(outline => outline.Day.MayHaveSummary && outline.HasOnlySteps), cancel);
        }

        return outlines;
    }

    private Layers LayersOf(Day day) => (day.Max >= Floor, ReadsGaps) switch
    {
        (true, true) => Layers.Both,
        (true, false) => Layers.Highest,
        (false, true) => Layers.Missing,
        (false, false) => Layers.None,
    };

    private DayOutline Outline(Day day, Summary summary, Unpacker unpacker)
    {
        var outline = new DayOutline(day) { Table = summary.Table };
        if (summary.HasHighest)
        {
            outline.Highest = new byte[layout.SlotCount];
            layout.Gather(summary.Highest, unpacker, outline.Highest);
        }

        if (summary.HasHighest && Floor > 0)
        {
            var floor = Level.FirstAtOrAbove(summary.Table, Floor);
            outline.PiecesAtFloor = new bool[layout.Pieces.Length];
            for (var index = 0; index < layout.Pieces.Length; index++)
            {
                outline.PiecesAtFloor[index] = summary.Highest[index].MayReach(floor);
            }
        }

        if (ReadsGaps)
        {
            (outline.SlotGaps, outline.WhollySeen) = GapsOf(day, summary.Missing, unpacker);
        }

        return outline;
    }

    /// <summary>While no radar fails, each day's gaps are those of the day before, and need not be unpacked again.</summary>
    private (byte[] BySlot, bool[]? WhollySeen) GapsOf(Day day, PieceSet.Layer missing, Unpacker unpacker)
    {
        var hash = new XxHash128(seed: day.EmptyFrames);
        for (var index = 0; index < layout.Pieces.Length; index++)
        {
            var piece = missing[index];
            hash.Append([(byte)piece.Grain, (byte)piece.Packing.BitsPerCode, (byte)piece.Packing.HighestLevel]);
            hash.Append(piece.Codes);
        }

        var known = lastGaps;
        if (known?.Hash != hash.GetCurrentHashAsUInt128())
        {
            var bySlot = new byte[layout.SlotCount];
            var whollySeen = layout.IsPooled ? new bool[layout.SlotCount] : null;
            if (whollySeen is null)
            {
                layout.Gather(missing, unpacker, bySlot);
            }
            else
            {
                PoolGaps(day, missing, unpacker, bySlot, whollySeen);
            }

            lastGaps = known = new KnownGaps(hash.GetCurrentHashAsUInt128(), bySlot, whollySeen);
        }

        return (known.BySlot, known.WhollySeen);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PoolGaps(Day day, PieceSet.Layer missing, Unpacker unpacker, byte[] bySlot, bool[] whollySeen)
    {
        var places = new PlaceGaps[layout.SlotCount];
        for (var index = 0; index < layout.Pieces.Length; index++)
        {
            var gaps = layout.Unpack(missing[index], index, unpacker);
            foreach (var (offset, length, slot) in layout.SegmentsIn(index))
            {
                places[slot].Add(gaps.Slice(offset, length));
            }
        }

        for (var place = 0; place < places.Length; place++)
        {
            bySlot[place] = places[place].Of(day);
            whollySeen[place] = places[place].IsWhollySeen(day);
        }
    }

    private async Task AddRainAsync(List<DayOutline> outlines, CancellationToken cancel)
    {
        using var packer = new PackedRuns();
        bool Take(Day day, PieceSet stored)
        {
            if (DayTotals.HasRain(stored))
            {
                outlines.Find(outline => outline.Day == day)!.Rain = RainIn(stored, packer);
            }

            return true;
        }

        await history.ReadTotalsAsync(
            outlines.ConvertAll(outline => outline.Day), DayTotals.RainEntriesFor(layout.Lattice, layout.Pieces), Take, cancel);
    }

    /// <summary>A coarse block of the mosaic gives all its cells the highest total in it, which is still a bound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private uint[] RainIn(PieceSet stored, PackedRuns packer)
    {
        var rain = new uint[layout.SlotCount];
        for (var index = 0; index < layout.Pieces.Length; index++)
        {
            var runs = packer.Read(stored[index].Codes);
            var isCoarse = stored[index].Grain == Grain.Coarse;
            var ofBlock = isCoarse ? runs.HighestIn(0, ushort.MaxValue) : 0;
            foreach (var (offset, length, slot) in layout.SegmentsIn(index))
            {
                if (layout.IsPooled)
                {
                    rain[slot] = Math.Max(rain[slot], isCoarse ? ofBlock : runs.HighestIn(offset, length));
                }
                else if (isCoarse)
                {
                    rain.AsSpan(slot, length).Fill(ofBlock);
                }
                else
                {
                    runs.Read(offset, rain.AsSpan(slot, length));
                }
            }
        }

        return rain;
    }

    private sealed record KnownGaps(UInt128 Hash, byte[] BySlot, bool[]? WhollySeen);
}
