using System.Net.Sockets;
using JmaVil.Core.Alerts.Watches;
using JmaVil.Web.Configuration;
using MailKit;
using MailKit.Net.Smtp;
using MailKit.Security;
using MimeKit;

namespace JmaVil.Web.Endpoints.Watches;

/// <summary>Mails notices through the operator's SMTP server, with one connection for each.</summary>
internal sealed class MailClient(Settings settings, TimeProvider clock) : IDisposable
{
    /// <summary>Longer than a webhook's, since mail servers delay their greetings and refusals on purpose.</summary>
    public static readonly TimeSpan Timeout = TimeSpan.FromSeconds(60);

    private const string NotSetUp = "sends no mail until JmaVil:Smtp and JmaVil:MailFrom are set.";

    /// <summary>Mail servers refuse a client that opens many connections at once.</summary>
    private readonly SemaphoreSlim connections = new(3);

    /// <summary>Refuses a <c>mailto:</c> URL that nothing could be mailed to. It makes no connection.</summary>
    public void Check(string url)
    {
        MailtoUrl.RecipientsOf(url);
        if (settings.Mail is null)
        {
            throw new ProblemException(ProblemCode.UnusableUrl, $"url is a mailto:, but this server {NotSetUp}");
        }
    }

    /// <summary>A failure is returned, not thrown. Its message never quotes the settings or the mail server's text.</summary>
    public async Task<Delivery> SendAsync(WatchSettings watch, Notice notice, CancellationToken cancel)
    {
        var now = clock.GetUtcNow();
        Delivery Ended(int? status, string? error) => new(notice.Id, now.UtcDateTime, Delivered: error is null, status, error);
        if (settings.Mail is not { } server)
        {
            return Ended(status: null, $"This server {NotSetUp}");
        }

        using var message = MessageFor(watch, notice, server.From, now);
        using var timeout = new CancellationTokenSource(Timeout, clock);
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel, timeout.Token);

        // Revocation lists cannot be fetched from inside a closed network.
        using var smtp = new RefusalRecordingClient { CheckCertificateRevocation = false };
        try
        {
            await TransferAsync(smtp, server, message, limit.Token);
            return Ended((int)SmtpStatusCode.Ok, error: null) with { Refused = smtp.Refused };
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            return Ended(status: null, $"The mail server did not finish within {Timeout.TotalSeconds} s.");
        }
        catch (SmtpCommandException) when (smtp.Refused?.Count == message.To.Count)
        {
            return Ended(smtp.Refused[0].Status, "The mail server refused every recipient.") with { Refused = smtp.Refused };
        }
        catch (Exception exception) when (Describe(exception) is { } error)
        {
            return Ended((int?)(exception as SmtpCommandException)?.StatusCode, error) with { Refused = smtp.Refused };
        }
    }

    public void Dispose() => connections.Dispose();

    private static MimeMessage MessageFor(WatchSettings watch, Notice notice, MailboxAddress from, DateTimeOffset now)
    {
        var text = MailText.Of(notice, watch.Lang);
        var message = new MimeMessage
        {
            From = { from.Clone() },
            Date = now,
            MessageId = $"{notice.Id}@{from.Domain}",
            Subject = text.Subject,
            Body = new TextPart("plain") { Text = text.Body },

            // RFC 3834: this keeps out-of-office replies away.
            Headers = { { "Auto-Submitted", "auto-generated" } },
        };
        message.To.AddRange(MailtoUrl.RecipientsOf(watch.Url!).Select(address => new MailboxAddress(name: "", address)));

        // Old relays damage 8-bit text even if the first server accepts it.
        message.Prepare(EncodingConstraint.SevenBit);
        return message;
    }

    /// <summary>Null for an exception that is not the mail server's or the network's fault.</summary>
    private static string? Describe(Exception exception) => exception switch
    {
        AuthenticationException => "The mail server refused the login. Check the user and password in JmaVil:Smtp.",
        ServiceNotAuthenticatedException => "The mail server wants a login. Add a user and password to JmaVil:Smtp.",
        NotSupportedException => "The mail server offers no STARTTLS or no login, so the password in JmaVil:Smtp was not sent.",
        SslHandshakeException => "TLS with the mail server failed. Check its certificate, and that smtp:// or smtps:// suits its port.",
        SmtpCommandException { ErrorCode: SmtpErrorCode.SenderNotAccepted } refusal =>
            $"The mail server answered {(int)refusal.StatusCode} to the sender. Check JmaVil:MailFrom.",
        SmtpCommandException refusal => $"The mail server answered {(int)refusal.StatusCode}.",
        SocketException { SocketErrorCode: SocketError.HostNotFound or SocketError.TryAgain or SocketError.NoData } =>
            "The mail server's name could not be looked up.",
        SocketException => "No connection to the mail server could be made.",
        ProtocolException or IOException or TimeoutException => "The mail server's reply was cut short, or not SMTP.",
        _ => null,
    };

    private static async Task QuitAsync(SmtpClient smtp, CancellationToken cancel)
    {
        try
        {
            await smtp.DisconnectAsync(quit: true, cancel);
        }
        catch (Exception exception) when (exception is OperationCanceledException || Describe(exception) is not null)
        {
            // The mail has been accepted by now. Reporting a failure would have it sent twice.
        }
    }

    private async Task TransferAsync(SmtpClient smtp, MailSettings server, MimeMessage message, CancellationToken cancel)
    {
        await connections.WaitAsync(cancel);
        try
        {
            await smtp.ConnectAsync(server.Host, server.Port, server.Security, cancel);
            if (server.Login is { } login)
            {
                await smtp.AuthenticateAsync(login, cancel);
            }

            await smtp.SendAsync(message, cancel);
            await QuitAsync(smtp, cancel);
        }
        finally
        {
            connections.Release();
        }
    }

    /// <summary>MailKit gives up a message at the first recipient that is refused. This client goes on with the others.</summary>
    private sealed class RefusalRecordingClient : SmtpClient
    {
        /// <summary>Null if none was.</summary>
        public List<RefusedRecipient>? Refused { get; private set; }

        protected override void OnRecipientNotAccepted(MimeMessage message, MailboxAddress mailbox, SmtpResponse response)
        {
            Refused ??= [];
            Refused.Add(new RefusedRecipient(mailbox.Address, (int)response.StatusCode));
        }
    }
}
