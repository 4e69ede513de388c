using System.Text.Json.Serialization;

namespace JmaVil.Web.Endpoints.Watches;

/// <summary>How an attempt to post or mail a notice ended.</summary>
/// <param name="Notice">The notice's id.</param>
/// <param name="Time">When it was tried.</param>
/// <param name="Delivered">Whether the receiver answered with a status from 200 to 299, or any recipient of a mail was accepted.</param>
/// <param name="Status">The receiver's HTTP or SMTP status. Null if it gave none.</param>
/// <param name="Error">What went wrong. Null if it was delivered.</param>
internal sealed record Delivery(string Notice, DateTime Time, bool Delivered, int? Status, string? Error) : Answer
{
    /// <summary>The time that the receiver's Retry-After named. Absent if it named none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTime? RetryAfter { get; init; }

    /// <summary>The number of places that the notice was cut to, after a 413. Absent if it was whole.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? CutTo { get; init; }

    /// <summary>The recipients that the mail server refused. Absent if it refused none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<RefusedRecipient>? Refused { get; init; }
}

/// <summary>A recipient that did not get a mail.</summary>
/// <param name="Address">Its mail address.</param>
/// <param name="Status">The mail server's SMTP status, such as 550.</param>
internal sealed record RefusedRecipient(string Address, int Status);
