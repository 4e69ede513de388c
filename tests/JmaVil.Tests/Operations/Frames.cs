namespace JmaVil.Tests.Operations;

/// <summary>An endless supply of frames ten minutes apart, of about a real one's size.</summary>
internal static class Frames
{
    private static readonly byte[] Busy = Made.Frame(
        "2020-01-01T00:00Z", levels => new byte[3_000_000].Scatter(8, highest: 100, longestRun: 1000).CopyTo(levels, 2_000_000));

    public static DateTime TimeOf(int index) => Made.Time("2020-01-01T00:00Z").AddMinutes(10 * index);

    public static string StampOf(int index) => $"{TimeOf(index):yyyyMMddHHmmss}";

    public static byte[] At(int index) => Busy.At(TimeOf(index));

    /// <summary>Checks that a server lists these frames, and returns each byte for byte.</summary>
    public static async Task CheckAsync(Api server, params IEnumerable<int> indexes)
    {
        var listed = (await server.GetAsync("v1/vil/frames?limit=10000"))["frames"].Each<string>("time").Select(Made.Time).ToHashSet();
        foreach (var index in indexes)
        {
            var message = await server.Http.GetByteArrayAsync($"v1/vil/frames/{StampOf(index)}/grib2");
            Assert.Contains(TimeOf(index), listed);
            Assert.True(At(index).AsSpan().SequenceEqual(message), $"Frame {index} came back changed.");
        }
    }
}
