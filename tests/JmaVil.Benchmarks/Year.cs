using System.Text.Json;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Benchmarks;

/// <summary>
/// A year of 10-minute frames made from the frame that is measured. Every day its echoes drift across the map as light rain, and
/// on one day in 25 they come at full strength, with a storm core passing each radar and Tokyo.
/// </summary>
internal sealed class Year
{
    public const int FramesADay = 144;

    private readonly Work work;
    private readonly byte[][] light;
    private readonly byte[][] stormy;

    public Year(Work work, int days)
    {
        (this.work, Days) = (work, days);
        End = Day.EndOf(work.Frame.Entry.Time);
        var levels = work.Frame.AllLevels();
        byte[][] MakeDay(bool isStormy) =>
            [.. Enumerable.Range(0, FramesADay).AsParallel().AsOrdered().Select(step => Make(levels, step, isStormy))];
        (light, stormy) = (MakeDay(isStormy: false), MakeDay(isStormy: true));
    }

    public int Days { get; }

    /// <summary>The last day's 24:00.</summary>
    public DateTime End { get; }

    /// <summary>Sites as JSON, scattered within about 100 km of the radars, and so over all Japan.</summary>
    public static string Sites(int count)
    {
        var (random, radars) = (new Random(1), RadarSite.All.Where(radar => radar.Latitude is not null).ToArray());
        return JsonSerializer.Serialize(random.GetItems(radars, count)
            .Select(radar =>
                new { lat = radar.Latitude + (2 * random.NextDouble()) - 1, lon = radar.Longitude + (2 * random.NextDouble()) - 1 }));
    }

    /// <summary>A stormy day's frame, stamped with any time. Its place in the day follows from that time.</summary>
    public byte[] StormyAt(DateTime time) => stormy[time.Ticks / TimeSpan.FromMinutes(10).Ticks % FramesADay].At(time);

    /// <summary>The query for the last so many days.</summary>
    public string SpanOf(int days) => $"from={Instant.Stamp(End.AddDays(-days).AddSeconds(1))}&to={Instant.Stamp(End)}";

    public async Task StoreAsync(Api server)
    {
        for (var day = 0; day < Days; day++)
        {
            var start = End.AddDays(day - Days);
            await server.StoreAsync(
                (day % 25 == 12 ? stormy : light).Select((message, step) => message.At(start.AddMinutes(10 * (step + 1)))));
        }
    }

    private byte[] Make(byte[] source, int step, bool isStormy)
    {
        var (frame, levels) = (work.Frame, new byte[source.Length]);
        var firstStormLevel = Level.FirstAtOrAbove(frame.Table, frame.Product.StormThreshold);
        var shift = 5 * (step - (FramesADay / 2));
        for (var i = 0; i < levels.Length; i++)
        {
            // The radars' reach stays where it is.
            var drifted = source[Math.Clamp(i - shift, 0, source.Length - 1)];
            var level = isStormy ? drifted : Math.Min(drifted / 2, firstStormLevel - 1);
            levels[i] = source[i] == Level.Missing ? Level.Missing : (byte)Math.Max(level, Level.NoEcho);
        }

        var sites = RadarSite.All.Where(radar => radar.Latitude is not null).Select(radar => (radar.Latitude.Value, radar.Longitude.Value));
        foreach (var (lat, lon) in isStormy ? sites.Append((35.68, 139.77)) : [])
        {
            var centre = frame.Grid.CellAt(new Position((decimal)lat, (decimal)lon)).Value;
            for (var row = centre.Row - 5; row <= centre.Row + 5; row++)
            {
                levels.AsSpan(frame.Grid.IndexOf(new Cell(row, centre.Column + shift - 5)), 11).Fill((byte)(firstStormLevel + 5));
            }
        }

        // Every radar reports echoes, except that Fukui's (slot 9) is silent for one hour a day.
        const ulong allUp = 0x555_5555_5555;
        var flags = step is >= 60 and < 66 ? allUp & ~(3UL << 18) : allUp;
        return FrameWriter.Write(frame.Product, frame.Entry.Time, frame.Table, levels, flags);
    }
}
