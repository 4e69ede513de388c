namespace JmaVil.Core.Times;

/// <summary>What a <c>time</c> parameter asks for: the latest frame, the frame at an instant, or the swath that ends at it.</summary>
internal readonly record struct TimeChoice(DateTime? At, DateTime? SwathFrom = null)
{
    private static readonly string[] SwathSeparators = ["--", "/"];

    public static TimeChoice Latest => default;

    public static TimeChoice Parse(string? text)
    {
        if (text is null or "latest")
        {
            return Latest;
        }

        if (text.Split(SwathSeparators, 2, StringSplitOptions.None) is not [var start, var end])
        {
            return new TimeChoice(Instant.Parse("time", text));
        }

        if (end == "latest")
        {
            throw ProblemException.InvalidParameter("A span cannot end with 'latest'. To take in the newest frame, end it in the future.");
        }

        var (from, to) = (Instant.Parse("time", start), Instant.Parse("time", end));
        return from <= to
            ? new TimeChoice(to, from)
            : throw ProblemException.InvalidParameter($"time {UserText.Quote(text)} ends before it starts. Write FROM--TO.");
    }
}
