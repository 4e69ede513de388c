namespace JmaVil.Web.Http.Admission;

/// <summary>Reserves the memory of one part of a heavy query whose size is learnt as it goes, or may be asked for again.</summary>
internal sealed class GrowingMemory(HttpContext context)
{
    /// <summary>Growth smaller than this is not reserved, which keeps calls to the limiter rare.</summary>
    private const long StepBytes = 1 << 20;

    private long reserved;

    /// <summary>Waits until the part may take so many bytes in all.</summary>
    /// <exception cref="ProblemException">The server never has that much, or other queries hold it.</exception>
    public ValueTask GrowToAsync(long bytes)
    {
        if (bytes < reserved + StepBytes)
        {
            return ValueTask.CompletedTask;
        }

        context.RequireMemory(bytes);
        var more = bytes - reserved;
        reserved = bytes;
        return context.ReserveMemoryAsync(more);
    }
}
