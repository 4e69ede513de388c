namespace JmaVil.Core.Frames;

/// <summary>What a <c>time</c> parameter asks for: the latest frame, or the frame at an instant.</summary>
internal readonly record struct TimeChoice(DateTime? At)
{
    public static TimeChoice Latest => default;

    public static TimeChoice Parse(string? text) => text is null or "latest" ? Latest : new TimeChoice(Instant.Parse("time", text));
}
