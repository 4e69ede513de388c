namespace JmaVil.Tests.Watches;

/// <summary>Random spells of rain at two sites, sent with gaps, late and corrected frames, and backlogs.</summary>
/// <param name="feed">Makes the frames.</param>
/// <param name="seed">Chooses the weather and the faults.</param>
/// <param name="isInOrder">Whether frames are only ever lost, and never late.</param>
internal sealed class UnreliableFeed(RainFeed feed, int seed, bool isInOrder)
{
    private static readonly int[] WetRates = [12, 30, 60, 60, 90];

    private readonly Random random = new(seed);
    private readonly List<(DateTime Time, int[] Rates)> heldBack = [];
    private readonly bool[] isWet = [true, false];
    private int outageLeft;

    /// <summary>The rates at the two sites in each frame that the server has.</summary>
    public SortedDictionary<DateTime, int[]> Stored { get; } = [];

    /// <summary>Lets one period pass, and uploads what comes in it, together.</summary>
    /// <returns>The times of those frames, oldest first.</returns>
    public async Task<List<DateTime>> StepAsync(Api server, bool isDry = false)
    {
        feed.Skip(1);
        var now = feed.Clock.Now();
        var coming = new SortedDictionary<DateTime, int[]>();
        int[] rates = isDry ? [0, 0] : [NextRate(0), NextRate(1)];
        outageLeft = isDry ? 0 : outageLeft > 0 ? outageLeft - 1 : random.Next(9) == 0 ? random.Next(1, 10) : 0;
        if (outageLeft > 0)
        {
            heldBack.Add((now, rates));
        }
        else
        {
            coming[now] = rates;
        }

        if (!isInOrder && !isDry)
        {
            AddLateFrames(coming, now);
        }

        foreach (var (time, each) in coming)
        {
            Stored[time] = each;
        }

        if (coming.Count > 0)
        {
            await server.StoreAsync(coming.Reverse().Select(frame => feed.FrameAt(frame.Key, frame.Value[0], frame.Value[1])));
        }

        return [.. coming.Keys];
    }

    private int NextRate(int site)
    {
        isWet[site] ^= random.Next(isWet[site] ? 9 : 16) == 0;
        if (random.Next(14) == 0)
        {
            return RainFeed.Missing;
        }

        return isWet[site] ? WetRates[random.Next(WetRates.Length)] : 0;
    }

    private void AddLateFrames(SortedDictionary<DateTime, int[]> coming, DateTime now)
    {
        switch (random.Next(8))
        {
            case 0:
                heldBack.ForEach(frame => coming[frame.Time] = frame.Rates);
                heldBack.Clear();
                break;
            case 1 when heldBack is [.., var last]:
                coming[last.Time] = last.Rates;
                heldBack.Remove(last);
                break;
            case 2:
                var corrected = now - (random.Next(1, 5) * feed.Period);
                if (Stored.TryGetValue(corrected, out var rates) && rates[0] != 90)
                {
                    coming[corrected] = [90, rates[1]];
                }

                break;
        }
    }
}
