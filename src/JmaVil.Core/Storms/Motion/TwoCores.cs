namespace JmaVil.Core.Storms.Motion;

/// <summary>Shares numbered items between two cores. More would take a large machine from other requests for little gain.</summary>
internal static class TwoCores
{
    /// <summary>Fewer items are done as quickly on one core.</summary>
    private const int FewestToShare = 16;

    /// <summary>Calls <paramref name="work"/> once for each core, with the numbers that the core takes as it goes.</summary>
    public static void Share(int count, Action<IEnumerable<int>> work, CancellationToken cancel)
    {
        var taken = 0;
        IEnumerable<int> Take()
        {
            while (!cancel.IsCancellationRequested && Interlocked.Increment(ref taken) is var number && number <= count)
            {
                yield return number - 1;
            }
        }

        if (count < FewestToShare || Environment.ProcessorCount == 1)
        {
            work(Take());
        }
        else
        {
            Parallel.Invoke(() => work(Take()), () => work(Take()));
        }

        cancel.ThrowIfCancellationRequested();
    }
}
