using System.Text.RegularExpressions;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Core.Radar.Frames;

/// <summary>
/// What the catalog knows of a frame without opening it. <c>Max</c> is null if every cell is missing. A grid that is made from many
/// frames has an entry too, with its last frame's time, its frames' highest value, and a revision that changes with any of them.
/// </summary>
internal sealed partial record FrameEntry(Product Product, DateTime Time, DateTime PeriodStart, string Revision, double? Max)
{
    /// <summary>No stored frame covers more, which bounds the search for the frame at an instant.</summary>
    public static readonly TimeSpan LongestPeriod = TimeSpan.FromDays(1);

    /// <summary>The placeholder revision of a damaged row. No message has it, so opening the frame reports the damage.</summary>
    public const string DamagedRevision = "damaged";

    public bool IsDamaged => Revision == DamagedRevision;

    /// <summary>Whether the message, or any of those that it is made from, is marked as a test product.</summary>
    public bool IsTest { get; init; }

    /// <summary>Null for a frame that an older release stored, until they have been read from its message.</summary>
    public RadarFlags? RadarFlags { get; init; }

    /// <summary>
    /// What follows the time in the JMA file name that the frame arrived with; null if it had none. A feed has only a few of these,
    /// so all its entries share them. Text that is not safe in a file name is dropped.
    /// </summary>
    public string? NamePart
    {
        get;
        init => field = value is not null && SafePart().IsMatch(value) ? string.Intern(value) : null;
    }

    public string FileName => NamePart is null ? Product.FileNameAt(Time) : $"Z__C_RJTD_{Instant.Stamp(Time)}_{NamePart}_grib2.bin";

    /// <summary>Only rainfall has editions, and only its file name tells them apart.</summary>
    public Edition? Edition => Product != Product.Rainfall || NamePart is null ? null
        : NamePart.Contains("Aper10min", StringComparison.Ordinal) ? Frames.Edition.Quick
        : Frames.Edition.Regular;

    /// <summary>The entry with the name of the file that it came in, if that is JMA's name for this time, grid and parameter.</summary>
    public FrameEntry ArrivedAs(string path)
    {
        var name = JmaName().Match(path).Groups;
        var words = name["part"].Value.Split('_');
        var fits = name["stamp"].Value == Instant.Stamp(Time)
            && Product.FileName.Split('_').Where(word => word is ['G' or 'P', >= 'a' and <= 'z', ..]).All(words.Contains);
        return fits ? this with { NamePart = name["part"].Value } : this;
    }

    public override string ToString() => $"{Product} at {Instant.Format(Time)}";

    [GeneratedRegex(@"(?:^|[/\\])Z__C_RJTD_(?<stamp>[0-9]{14})_(?<part>[^/\\]+)_grib2\.bin(?:\.[a-z0-9]+)*\z", RegexOptions.RightToLeft)]
    private static partial Regex JmaName();

    [GeneratedRegex(@"^[A-Za-z0-9_-]{1,100}\z")]
    private static partial Regex SafePart();
}

/// <summary>JMA analyses rainfall quickly every 10 minutes, and again in its regular edition every 30.</summary>
internal enum Edition
{
    Quick,
    Regular,
}
