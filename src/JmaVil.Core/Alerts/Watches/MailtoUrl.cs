using System.Diagnostics.CodeAnalysis;
using System.Text.RegularExpressions;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>A watch's URL that names the recipients of mail (RFC 6068), as in <c>mailto:a@example.org,b@example.org</c>.</summary>
internal static partial class MailtoUrl
{
    private const string Scheme = "mailto:";
    private const string Example = "mailto:a@example.org,b@example.org";
    private const int MaxRecipients = 20;

    public static bool Is([NotNullWhen(true)] string? url) => url is not null && url.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase);

    /// <summary>The addresses, each once. No error quotes one, since the URL is kept as private as a webhook's.</summary>
    /// <exception cref="ProblemException">The URL is not a plain list of addresses.</exception>
    public static string[] RecipientsOf(string url)
    {
        if (url.Contains('?', StringComparison.Ordinal))
        {
            throw Unusable($"has a ?, but a mail's subject and headers cannot be set. List only the addresses, as in {Example}.");
        }

        var addresses = Array.ConvertAll(url[Scheme.Length..].Split(','), text => Uri.UnescapeDataString(text).Trim(' '));
        if (addresses.Length > MaxRecipients)
        {
            throw Unusable($"has {addresses.Length:N0} addresses, and the limit is {MaxRecipients}. Use a mailing list for more.");
        }

        if (Array.FindIndex(addresses, address => !Address().IsMatch(address)) is var index and >= 0)
        {
            throw Unusable($"has no plain ASCII mail address in position {index + 1}. Separate addresses with commas, as in {Example}.");
        }

        return [.. addresses.Distinct(StringComparer.OrdinalIgnoreCase)];
    }

    private static ProblemException Unusable(string cause) => new(ProblemCode.UnusableUrl, $"url {cause}");

    /// <summary>RFC 5321's unquoted form and lengths. The signs % ! | and / are left out, since some relays route by them.</summary>
    [GeneratedRegex(@"^(?=[^@]{1,64}@.{1,189}\z)[-A-Za-z0-9#$&'*+=^_~]+(\.[-A-Za-z0-9#$&'*+=^_~]+)*@[-A-Za-z0-9]+(\.[-A-Za-z0-9]+)*\z")]
    private static partial Regex Address();
}
