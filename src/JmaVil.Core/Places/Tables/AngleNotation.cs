using System.Text.RegularExpressions;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Places.Tables;

/// <summary>How a column writes a whole angle, which decides what a bare number such as 35.4052 means.</summary>
/// <param name="Name">The column's name, for messages.</param>
/// <param name="IsSexagesimal">Whether its angles have minutes and seconds, so that a bare number is no decimal.</param>
/// <param name="IsPacked">Whether the header says that 35.4052 means 35°40′52″.</param>
internal sealed partial record AngleNotation(string Name, bool IsSexagesimal, bool IsPacked)
{
    public decimal Read(ReadOnlySpan<char> text)
    {
        var number = ReadNumber(text);
        return IsSexagesimal && BareNumber().IsMatch(UserText.Narrow(text.ToString())) ? Unpack(number) : number;
    }

    /// <summary>No angle reaches a thousand, so a comma in one is a decimal comma.</summary>
    public decimal ReadNumber(ReadOnlySpan<char> text) =>
        text.IsEmpty ? 0 : Degrees.Parse(Name, text.Count(',') == 1 && !text.Contains('.') ? text.ToString().Replace(',', '.') : text);

    [GeneratedRegex(@"^[NE+-]?\s*[0-9]+([.,][0-9]*)?([eE][+-]?[0-9]+)?\s*[NE]?\z")]
    private static partial Regex BareNumber();

    /// <summary>Reads 354052.3, or under a header that says so 35.40523, as 35°40′52.3″.</summary>
    private decimal Unpack(decimal number)
    {
        if (Math.Abs(number) < 100_000 && !IsPacked)
        {
            throw ProblemException.InvalidBody(
                $"{UserText.Quote(Name)} is '{number}'. Write it with its marks, as in 35°40'52\". " +
                "If 35.4052 means that, end the column's name with (度.分秒) or (dd.mmss).");
        }

        var digits = Math.Abs(number) < 100_000 ? Math.Abs(number) * 10_000 : Math.Abs(number);
        return Math.Sign(number) * Degrees.Join(Name, decimal.Floor(digits / 10_000), decimal.Floor(digits / 100) % 100, digits % 100);
    }
}
