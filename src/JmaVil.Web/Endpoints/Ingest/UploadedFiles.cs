using System.Runtime.CompilerServices;
using JmaVil.Core.Storage.Ingest;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace JmaVil.Web.Endpoints.Ingest;

/// <summary>The files in a request: its body, or each part of a multipart one.</summary>
internal static class UploadedFiles
{
    public const string BodyName = "upload";

    /// <summary>
    /// Receives the whole body into a buffer. If it is too long or truncated, the files before the error are yielded first.
    /// </summary>
    public static async Task<IAsyncEnumerable<(string Name, Stream Content)>> ReceiveAsync(
        HttpRequest request, SpillBuffer spill, CancellationToken cancel)
    {
        ProblemException? fault = null;
        try
        {
            await GuardAsync(() => spill.CopyAsync(request.Body, cancel));
        }
        catch (ProblemException problem)
        {
            fault = problem;
        }

        return FilesIn(request, spill.Rewind(), fault, cancel);
    }

    private static async IAsyncEnumerable<(string Name, Stream Content)> FilesIn(
        HttpRequest request, Stream body, ProblemException? fault, [EnumeratorCancellation] CancellationToken cancel)
    {
        if (BoundaryOf(request) is { } boundary)
        {
            var parts = new MultipartReader(boundary, body, bufferSize: 64 * 1024);
            while (await GuardAsync(() => parts.ReadNextSectionAsync(cancel), fault) is { } part)
            {
                using var spill = new SpillBuffer();
                yield return (NameIn(part.ContentDisposition) ?? "part", await GuardAsync(() => spill.CopyAsync(part.Body, cancel), fault));
            }
        }
        else if (fault is null)
        {
            yield return (NameIn(request.Headers.ContentDisposition) ?? BodyName, body);
        }

        if (fault is not null)
        {
            throw fault;
        }
    }

    private static string? BoundaryOf(HttpRequest request) =>
        MediaTypeHeaderValue.TryParse(request.ContentType, out var type)
        && type.Type.Equals("multipart", StringComparison.OrdinalIgnoreCase)
        && HeaderUtilities.RemoveQuotes(type.Boundary) is { Length: > 0 } boundary
            ? boundary.Value
            : null;

    private static string? NameIn(string? disposition) => ContentDispositionHeaderValue.TryParse(disposition, out var header)
        ? HeaderUtilities.RemoveQuotes(header.FileNameStar.Value ?? header.FileName.Value ?? header.Name.Value).Value
        : null;

    /// <summary>A multipart body that was not received whole ends too early, and <paramref name="fault"/> is the true reason.</summary>
    private static async Task<T> GuardAsync<T>(Func<Task<T>> read, ProblemException? fault = null)
    {
        try
        {
            return await Bodies.ReceiveAsync(read, () => IngestLimits.Past("256 MB a body"));
        }
        catch (ProblemException) when (fault is not null)
        {
            throw fault;
        }
    }
}
