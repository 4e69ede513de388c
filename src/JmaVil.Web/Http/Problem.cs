using System.Text.Json;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Primitives;

namespace JmaVil.Web.Http;

/// <summary>An error, as RFC 9457 describes it.</summary>
internal record Problem : IResult
{
    public const string ContentType = "application/problem+json";
    public const string ReadKeyReason = "readKey";

    public Problem(ProblemException cause)
    {
        Status = StatusOf(cause.Code);
        Title = ReasonPhrases.GetReasonPhrase(Status);
        Code = NameOf(cause.Code);
        Detail = cause.Message;
        Reason = cause.Reason;
        Values = cause.Values;
    }

    /// <summary>Always about:blank. Tell problems apart by their code.</summary>
    public string Type { get; } = "about:blank";

    /// <summary>The name of the HTTP status.</summary>
    public string Title { get; }

    /// <summary>The HTTP status.</summary>
    public int Status { get; }

    /// <summary>A stable name for the kind of problem, such as frameNotFound.</summary>
    public string Code { get; }

    /// <summary>The value, the cause and the remedy, for a person to read.</summary>
    public string Detail { get; }

    /// <summary>A stable name for the cause, narrower than the code. Only some problems have one.</summary>
    public string? Reason { get; init; }

    /// <summary>The names, numbers and times that the detail mentions, for a client that words the problem itself.</summary>
    public IReadOnlyDictionary<string, object>? Values { get; init; }

    public static string NameOf(ProblemCode code) => JsonNamingPolicy.CamelCase.ConvertName(code.ToString());

    public static int StatusOf(ProblemCode code) => code switch
    {
        ProblemCode.InvalidParameter or ProblemCode.InvalidBody => 400,
        ProblemCode.Unauthorized => 401,
        ProblemCode.UnknownRoute or ProblemCode.UnknownProduct or ProblemCode.FrameNotFound or ProblemCode.WatchNotFound => 404,
        ProblemCode.MethodNotAllowed => 405,
        ProblemCode.FrameConflict => 409,
        ProblemCode.UploadTooLarge or ProblemCode.BodyTooLarge => 413,
        ProblemCode.DamagedMessage or ProblemCode.FutureFrame or ProblemCode.NothingUsable or ProblemCode.OutsideGrid
            or ProblemCode.ExpiredFrame or ProblemCode.QueryTooLarge or ProblemCode.UnusableGeometry or ProblemCode.TablesDisagree
            or ProblemCode.UnusableUrl => 422,
        ProblemCode.Overloaded => 429,
        ProblemCode.ArchiveDamaged or ProblemCode.ArchiveUnavailable or ProblemCode.QueryTimedOut => 503,
        ProblemCode.DiskFull => 507,
        _ => 500,
    };

    public Task ExecuteAsync(HttpContext httpContext)
    {
        SetStatusAndHeaders(httpContext.Response);
        return httpContext.Response.WriteAsJsonAsync(this, GetType(), options: null, ContentType);
    }

    public void SetStatusAndHeaders(HttpResponse response)
    {
        response.StatusCode = Status;
        response.Headers.CacheControl = "no-store";
        if (Status == StatusCodes.Status401Unauthorized)
        {
            // Only the read key is taken as a password. Browsers send that by themselves, also for a form on another site.
            response.Headers.WWWAuthenticate = Reason == ReadKeyReason ? new StringValues(["Basic realm=\"JmaVil\"", "Bearer"]) : "Bearer";
        }
        else if (Status is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable)
        {
            response.Headers.RetryAfter = "2";
        }
    }
}

/// <summary>Marks a route whose standard has its own form of error.</summary>
internal sealed record ErrorForm(Func<HttpContext, ProblemException, IResult> Report);
