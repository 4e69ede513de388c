using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Core.Storms.Motion;

/// <summary>Bounds the requests that estimate motion for every pair of frames in a span: tracks and <c>between=motion</c>.</summary>
internal static class MotionLimits
{
    private const int MaxHours = 48;

    /// <param name="frames">At least one.</param>
    /// <param name="limitOf">Ends the sentence "… more than the 48 hours that".</param>
    /// <param name="advice">What the user can do about it.</param>
    /// <exception cref="ProblemException">The frames span too long a time.</exception>
    public static void RequireSpan(FrameRun frames, string limitOf, string advice)
    {
        var (first, last) = (frames[0].Time, frames[^1].Time);
        if ((last - first).TotalHours > MaxHours)
        {
            throw new ProblemException(ProblemCode.QueryTooLarge,
                $"The frames from {Instant.Format(first)} to {Instant.Format(last)} span more than the {MaxHours} hours that " +
                $"{limitOf}. {advice}");
        }
    }
}
