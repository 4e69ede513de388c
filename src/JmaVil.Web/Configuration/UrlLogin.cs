using System.Net;

namespace JmaVil.Web.Configuration;

/// <summary>The <c>user:password@</c> in the URL of a proxy or a mail server.</summary>
internal static class UrlLogin
{
    public static NetworkCredential? Of(Uri url)
    {
        if (url.UserInfo.Length == 0)
        {
            return null;
        }

        var parts = Array.ConvertAll(url.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        return new NetworkCredential(parts[0], parts.ElementAtOrDefault(1));
    }
}
