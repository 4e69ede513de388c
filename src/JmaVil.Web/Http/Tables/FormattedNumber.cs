using System.Globalization;
using System.Text;

namespace JmaVil.Web.Http.Tables;

/// <summary>A number with its text, for one that must keep its own digits, or that so many rows repeat that it is formatted once.</summary>
internal sealed class FormattedNumber
{
    private FormattedNumber(double value, string text)
    {
        Value = value;
        Utf8 = Encoding.UTF8.GetBytes(text);
    }

    public double Value { get; }

    public byte[] Utf8 { get; }

    public static FormattedNumber? Of(double? number) =>
        number is { } value ? new FormattedNumber(value, value.ToString(CultureInfo.InvariantCulture)) : null;

    public static FormattedNumber? Of(decimal? number) =>
        number is { } value ? new FormattedNumber((double)value, value.ToString(CultureInfo.InvariantCulture)) : null;
}
