namespace JmaVil.Core.Storms.Motion;

/// <summary>Motion estimation uses at most two threads. More would gain little, and take processors from other requests.</summary>
internal static class MotionParallelism
{
    /// <summary>Fewer items are done as quickly on one thread.</summary>
    private const int MinItemsForTwoThreads = 16;

    public static ParallelOptions For(int items, CancellationToken cancel) =>
        new() { MaxDegreeOfParallelism = items < MinItemsForTwoThreads ? 1 : 2, CancellationToken = cancel };
}
