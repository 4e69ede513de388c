using JmaVil.Core.Radar.Products;
using JmaVil.Tests.Web;

[assembly: AssemblyFixture(typeof(SharedServer))]

namespace JmaVil.Tests.Web;

/// <summary>
/// One server for the tests that only read. VIL has an echo in Tokyo Station's cell alone: 4.25 at 23:50 and 9.25 at 24:00 JST on the
/// last day of 2019, then 68.5 at 00:10 and 00:20, and 89.5 at 09:00. The first is a test product. Intensity has one frame of noise.
/// </summary>
public sealed class SharedServer : IAsyncLifetime
{
    private const int ProductionStatus = 16 + 19;

    internal TestServer Server { get; private set; }

    internal Plain Noise { get; private set; }

    public async ValueTask InitializeAsync()
    {
        var noise = Made.Frame("2020-01-01T00:00Z", levels => levels.Scatter(5, longestRun: 40), Product.Intensity);
        Noise = Plain.Of(noise);
        byte[][] operational =
        [
            Made.Vil("2019-12-31T15:00Z", 20), Made.Vil("2019-12-31T15:10Z", 120), Made.Vil("2019-12-31T15:20Z", 120),
            Made.Vil("2020-01-01T00:00Z", 141), noise,
        ];
        Server = await TestServer.WithFramesAsync(
            [Made.Vil("2019-12-31T14:50Z", 10), .. operational.Select(message => message.With(ProductionStatus, 0))]);
    }

    public ValueTask DisposeAsync() => Server.DisposeAsync();
}
