using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>Something that a watch observed.</summary>
/// <param name="Id">Unique, and the same on each retry.</param>
/// <param name="Type">threshold.reached, threshold.eased, threshold.cleared, data.missing, data.resumed or test.</param>
/// <param name="Watch">The watch's id.</param>
/// <param name="Product">The product's id.</param>
/// <param name="Time">The frame's time. With no frame behind it, when the notice was made.</param>
/// <param name="Unit">The unit of the values.</param>
/// <param name="Threshold">The value at which a place is hit. Null if each place has its own.</param>
/// <param name="Test">Whether the notice is a test, or a frame behind its values is marked as a test product.</param>
/// <param name="Text">One line for people.</param>
/// <param name="Places">In the order given. Empty if the notice is about the whole feed.</param>
internal sealed partial record Notice(
    string Id, string Type, string Watch, string Product, DateTime Time, string Unit, double? Threshold, bool Test, string Text,
    IReadOnlyList<NoticePlace> Places)
{
    public const string Reached = "threshold.reached";
    public const string Eased = "threshold.eased";
    public const string Cleared = "threshold.cleared";
    public const string Missing = "data.missing";
    public const string Resumed = "data.resumed";
    public const string TestType = "test";

    public static readonly string[] Types = [Reached, Eased, Cleared, Missing, Resumed];

    /// <summary>The measure that the threshold is on. Absent for the frame's own value, and with a rule.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Measure { get; init; }

    /// <summary>The rule, if the watch has one. The threshold and the unit are then its first condition's.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Rule { get; init; }

    /// <summary>The names of the watch's stages, weakest first, if it has any. The threshold and the unit are then the first's.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Stages { get; init; }

    /// <summary>mean, if the measures are taken of each place's mean by area. Otherwise absent.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Over { get; init; }

    /// <summary>The places' column that has their own thresholds, if there is one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? ThresholdProperty { get; init; }

    /// <summary>True if a frame that came out of order or was corrected gave the notice. Otherwise absent.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Late { get; init; }

    /// <summary>True if the frame was over an hour old when it was judged. Otherwise absent.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Delayed { get; init; }

    /// <summary>Only in a post that the receiver found too large: how many places are left out of it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Cut { get; init; }

    public static Notice Read(byte[] json) => JsonSerializer.Deserialize<Notice>(json, WatchJson.Options)!;

    /// <summary>Reads one string member of a stored notice, without parsing the places that follow it.</summary>
    public static string TextIn(byte[] json, ReadOnlySpan<byte> member)
    {
        var reader = new Utf8JsonReader(json);
        while (reader.Read())
        {
            if (reader.TokenType == JsonTokenType.PropertyName && reader.ValueTextEquals(member) && reader.Read())
            {
                return reader.GetString()!;
            }
        }

        throw new JsonException("The notice lacks a member.");
    }

    /// <summary>An id begins with its notice's number, so it still marks a point in the list once the notice is no longer kept.</summary>
    public static long NumberIn(string name, string id) => IdText().Match(id) is { Success: true, Groups: var parts }
        ? long.Parse(parts[1].ValueSpan, CultureInfo.InvariantCulture)
        : throw ProblemException.InvalidParameter(
            $"{name} {UserText.Quote(id)} is not a notice's id. Give the id of the last notice that you have, or leave it out.");

    /// <summary>The places with their indexes: by their stage, or if they are clear by the one that they had, and then by value.</summary>
    public IEnumerable<(int Index, NoticePlace Item)> WorstFirst()
    {
        var stages = Stages?.ToList() ?? [];
        int RankOf(NoticePlace place) => (place.Stage ?? place.PreviousStage) is { } stage ? stages.IndexOf(stage) : -1;
        return Places.Index().OrderByDescending(place => (RankOf(place.Item), place.Item.Max));
    }

    /// <summary>The notice with only its worst places, which stay in their order.</summary>
    public Notice CutTo(int mostPlaces)
    {
        var kept = WorstFirst().Take(mostPlaces).OrderBy(place => place.Index).ToList();
        return this with { Places = [.. kept.Select(place => place.Item)], Cut = Places.Count - kept.Count };
    }

    public byte[] ToJson() => JsonSerializer.SerializeToUtf8Bytes(this, WatchJson.Options);

    [GeneratedRegex(@"^([0-9]{1,15})-[0-9a-f]{12}\z")]
    private static partial Regex IdText();
}
