using System.Net;
using System.Text;
using MailKit.Security;
using MimeKit;

namespace JmaVil.Web.Configuration;

/// <summary>The SMTP server and the sender of mailed notices. No error quotes the URL, which may hold a password.</summary>
internal sealed record MailSettings(string Host, int Port, SecureSocketOptions Security, NetworkCredential? Login, MailboxAddress From)
{
    /// <summary>For a relay whose certificate cannot be verified, as is usual inside a closed network.</summary>
    private const string NoStartTls = "?starttls=false";

    /// <summary>Reads <c>JmaVil:Smtp</c> and <c>JmaVil:MailFrom</c>. Null if neither is set.</summary>
    public static MailSettings? Parse(string? smtp, string? mailFrom)
    {
        if (smtp is null && mailFrom is null)
        {
            return null;
        }

        if (smtp is null || mailFrom is null)
        {
            throw new StartException($"JmaVil:{(smtp is null ? "Smtp" : "MailFrom")} is missing. Mail needs both Smtp and MailFrom.");
        }

        if (!Uri.TryCreate(smtp, UriKind.Absolute, out var url)
            || url is not { Host: not "", Port: not 0, AbsolutePath: "/", Fragment: "" }
            || (url.Scheme, url.Query) is not (("smtp" or "smtps", "") or ("smtp", NoStartTls)))
        {
            throw new StartException(
                "JmaVil:Smtp must be a URL such as smtp://mail.example.org:25, smtp://user:password@mail.example.org:587 or " +
                "smtps://user:password@mail.example.org:465. Percent-encode signs in the user and password, as %40 for @.");
        }

        var login = UrlLogin.Of(url);
        var defaultPort = url.Scheme == "smtps" ? 465 : 25;
        return new MailSettings(url.IdnHost, url.Port > 0 ? url.Port : defaultPort, SecurityOf(url, login), login, ParseSender(mailFrom));
    }

    /// <summary>A password is only sent over TLS, or to loopback.</summary>
    private static SecureSocketOptions SecurityOf(Uri url, NetworkCredential? login)
    {
        if (url.Scheme == "smtps")
        {
            return SecureSocketOptions.SslOnConnect;
        }

        var needsTls = login is not null && !url.IsLoopback;
        if (url.Query != NoStartTls)
        {
            return needsTls ? SecureSocketOptions.StartTls : SecureSocketOptions.StartTlsWhenAvailable;
        }

        if (needsTls)
        {
            throw new StartException("JmaVil:Smtp has a password and starttls=false. A password is only sent over TLS, so remove one.");
        }

        return SecureSocketOptions.None;
    }

    private static MailboxAddress ParseSender(string text)
    {
        if (MailboxAddress.TryParse(text, out var sender) && sender.Domain.Length > 0 && Ascii.IsValid(sender.Address))
        {
            return sender;
        }

        throw new StartException(
            $"JmaVil:MailFrom {UserText.Quote(text)} must be one address, such as radar@example.org or Radar <radar@example.org>.");
    }
}
