using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace JmaVil.Testing;

/// <summary>Waits for something that must happen. The deadline only ends a failing test; it does not measure speed.</summary>
internal static class Soon
{
    public static readonly TimeSpan Deadline = TimeSpan.FromSeconds(90);

    public static Task TrueAsync(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = "") =>
        TrueAsync(() => Task.FromResult(condition()), what: what);

    public static async Task TrueAsync(
        Func<Task<bool>> condition, int leastPauseMs = 25, [CallerArgumentExpression(nameof(condition))] string what = "")
    {
        var waited = Stopwatch.StartNew();
        while (!await condition())
        {
            Assert.True(waited.Elapsed < Deadline, $"This never came true: {what}");

            // Asking takes time from the work that is waited for, so a long wait asks less often.
            await Task.Delay((int)Math.Clamp(waited.ElapsedMilliseconds / 4, leastPauseMs, 250));
        }
    }
}
