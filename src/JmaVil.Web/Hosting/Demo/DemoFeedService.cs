using JmaVil.Core.Alerts.Watches;
using JmaVil.Core.Demo;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Storage.Ingest;

namespace JmaVil.Web.Hosting.Demo;

/// <summary>
/// Feeds synthetic weather through the real ingest path: the last two hours of VIL, then the frames of each 10-minute mark.
/// Once the server listens, it adds a history to ask about: four days of rainfall, six afternoons of VIL and a day of intensity.
/// That history has one gap and one radar outage.
/// </summary>
internal sealed partial class DemoFeedService(Ingester ingester, WatchStore watches, TimeProvider clock, ILogger<DemoFeedService> logger)
    : ResilientService(logger)
{
    private const int RainfallHours = 99, IntensityHours = 25, PastAfternoons = 6;

    /// <summary>Three hours of rainfall are left out, in a dry spell nearly four days ago, so that no example's total changes.</summary>
    private const int GapHoursAgo = 90, GapHours = 3;

    private static readonly TimeSpan Step = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);
    private static readonly TimeSpan Recent = TimeSpan.FromHours(2);

    private static readonly RadarCoverage WithoutTokyo = new(down: "tokyo");

    private readonly SyntheticRain rain = new(RoundDown(clock, Hour));

    /// <summary>The Tokyo radar is down in the four VIL frames from this time: yesterday, 16:00 to 16:30 JST.</summary>
    private readonly DateTime outageStart = Day.EndOf(RoundDown(clock, Step)).AddDays(-2).AddHours(16);

    /// <summary>The time of the newest VIL frame that was stored.</summary>
    private DateTime newest;

    /// <summary>The server listens only after this returns, so its first answer already has frames.</summary>
    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        newest = RoundDown(clock, Step);
        foreach (var time in TimesBack(newest, Step, Recent + Step).Reverse())
        {
            await StoreAsync(Product.Vil, time, cancellationToken);
        }

        await DemoWatch.CreateAsync(watches, cancellationToken);
        await base.StartAsync(cancellationToken);
    }

    protected override async Task RunAsync(CancellationToken stopping)
    {
        // The clock is read each second, because one long timer would be late after the machine has slept.
        using var ticks = new PeriodicTimer(TimeSpan.FromSeconds(1), clock);
        var past = new Queue<(Product Product, DateTime Time)>(FramesUpTo(newest));
        while (await ticks.WaitForNextTickAsync(stopping))
        {
            await CatchUpAsync(stopping);
            while (past.TryDequeue(out var frame))
            {
                await StoreAsync(frame.Product, frame.Time, stopping);
                await CatchUpAsync(stopping);
            }
        }
    }

    private static DateTime RoundDown(TimeProvider clock, TimeSpan step) => RoundDown(clock.GetUtcNow().UtcDateTime, step);

    private static DateTime RoundDown(DateTime time, TimeSpan step) => time.AddTicks(-(time.Ticks % step.Ticks));

    private static IEnumerable<DateTime> TimesBack(DateTime last, TimeSpan step, TimeSpan length) =>
        Enumerable.Range(0, (int)(length / step)).Select(count => last - (count * step));

    /// <summary>
    /// The history. An afternoon runs from 15:10 to 17:00 JST. Intensity comes oldest first, so that the demo's watch judges its last
    /// hour in order, with all the rain before. The other products come newest first.
    /// </summary>
    private static IEnumerable<(Product, DateTime)> FramesUpTo(DateTime last) =>
    [
        .. TimesBack(RoundDown(last, Hour), Hour, RainfallHours * Hour)
            .Where((_, hoursAgo) => hoursAgo is < GapHoursAgo or >= GapHoursAgo + GapHours).Select(time => (Product.Rainfall, time)),
        .. from day in Enumerable.Range(1, PastAfternoons)
           from time in TimesBack(Day.EndOf(last).AddDays(-1 - day).AddHours(17), Step, Recent)
           select (Product.Vil, time),
        .. TimesBack(last, Step, IntensityHours * Hour).Reverse().Select(time => (Product.Intensity, time)),
    ];

    /// <summary>Stores the frames that have come due. After a long sleep, only the recent ones are made.</summary>
    private async Task CatchUpAsync(CancellationToken cancel)
    {
        foreach (var time in TimesBack(RoundDown(clock, Step), Step, Recent + Step).Where(time => time > newest).Reverse())
        {
            await StoreAsync(Product.Vil, time, cancel);
            await StoreAsync(Product.Intensity, time, cancel);
            if (time.Minute == 0)
            {
                await StoreAsync(Product.Rainfall, time, cancel);
            }

            newest = time;
        }
    }

    private byte[] MessageAt(Product product, DateTime time)
    {
        if (product.IsRain)
        {
            return rain.MessageAt(product, time);
        }

        var isInOutage = time >= outageStart && time < outageStart + (4 * Step);
        return SyntheticWeather.MessageAt(time, isInOutage ? WithoutTokyo : RadarCoverage.Full);
    }

    private async Task StoreAsync(Product product, DateTime time, CancellationToken cancel)
    {
        try
        {
            using var message = new MemoryStream(MessageAt(product, time));
            await ingester.UploadAsync("demo", new[] { ("demo", (Stream)message) }.ToAsyncEnumerable(), replace: false, cancel);
        }
        catch (ProblemException problem)
        {
            LogNotStored(product.Id, Instant.Format(time), problem.Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The demo's {Product} frame of {Time} was not stored: {Reason}")]
    private partial void LogNotStored(string product, string time, string reason);
}
