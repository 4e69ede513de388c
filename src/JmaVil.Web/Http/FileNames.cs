using JmaVil.Core.Radar.Times;
using Microsoft.Net.Http.Headers;

namespace JmaVil.Web.Http;

internal static class FileNames
{
    /// <summary>A name, without extension, for what a file holds and for its span. Windows allows no colon in it.</summary>
    public static string OfSpan(string content, (DateTime From, DateTime To)? span)
    {
        var stamps = span is var (from, to) ? $"-{Instant.Stamp(from)}-{Instant.Stamp(to)}" : "";
        return $"{content.Replace(':', '-')}{stamps}";
    }

    /// <summary>Makes the answer a download with that name. With no name it stays as it is.</summary>
    public static void NameFile(this HttpResponse response, string? name)
    {
        if (name is not null)
        {
            var disposition = new ContentDispositionHeaderValue("attachment");
            disposition.SetHttpFileName(name);
            response.Headers.ContentDisposition = disposition.ToString();
        }
    }
}
