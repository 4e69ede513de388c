using JmaVil.Core.Places.CoordinateSystems;

namespace JmaVil.Core.Places.Files;

/// <summary>Collects the values of one file's datum columns that name no known datum, such as the codes 0 and 1.</summary>
internal sealed class DatumCodes
{
    private const int MaxCodes = 50;
    private const int MaxLength = 40;

    private readonly List<string> codes = [];
    private string? firstColumn;

    /// <summary>Notes a field of a row whose datum is unknown. It is ignored if it is blank or names a projection.</summary>
    public void Add(string column, string field)
    {
        var code = UserText.Escape(field.Trim(), MaxLength);
        if (codes.Count < MaxCodes && code.Any(char.IsLetterOrDigit) && !codes.Contains(code) && !Crs.OfRemark(field).IsStated)
        {
            firstColumn ??= column;
            codes.Add(code);
        }
    }

    public void WarnIn(PlaceListBuilder list)
    {
        // With datum=tokyo, the user has said what a lone code means.
        var isTokyo = list.Options.IsTokyoDatum;
        if (codes.Count < (isTokyo ? 2 : 1))
        {
            return;
        }

        var found = codes.Count == 1 ? $"the code {codes[0]}, which was" : $"the codes {string.Join(", ", codes)}, which were all";
        var remedy = isTokyo
            ? "the Tokyo datum. Write 世界測地系 in place of each code that means WGS 84 or JGD."
            : "WGS 84. Write 日本測地系 in place of any code that means the old Tokyo datum.";
        var hint = codes.Contains("0") ? " In borehole records, 0 is the Tokyo datum." : "";
        list.Warn(
            $"The column {UserText.Quote(firstColumn)} has {found} taken for {remedy}{hint}",
            "unknownDatumCodes", ("column", firstColumn), ("codes", codes));
    }
}
