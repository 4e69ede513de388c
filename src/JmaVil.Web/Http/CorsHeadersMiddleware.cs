using JmaVil.Web.Configuration;
using Microsoft.Net.Http.Headers;

namespace JmaVil.Web.Http;

/// <summary>Adds the CORS headers to every answer. It answers preflights itself, so they need no key.</summary>
internal sealed class CorsHeadersMiddleware
{
    private readonly RequestDelegate next;
    private readonly IReadOnlySet<string>? allowedOrigins;
    private readonly Func<object, Task> addHeaders;

    public CorsHeadersMiddleware(RequestDelegate next, Settings settings)
    {
        this.next = next;
        allowedOrigins = settings.AllowedOrigins;
        addHeaders = AddHeaders;
    }

    public Task InvokeAsync(HttpContext context)
    {
        // The headers are added last, because an error clears the answer and a route may set its own Vary.
        var response = context.Response;
        response.OnStarting(addHeaders, context);
        if (!HttpMethods.IsOptions(context.Request.Method))
        {
            return next(context);
        }

        response.StatusCode = StatusCodes.Status204NoContent;
        response.Headers.AccessControlAllowMethods = "GET, HEAD, POST, PUT, DELETE";
        response.Headers.AccessControlAllowHeaders = "Authorization, Content-Type, If-None-Match, *";
        response.Headers.AccessControlMaxAge = "86400";
        return Task.CompletedTask;
    }

    private Task AddHeaders(object state)
    {
        var context = (HttpContext)state;
        var headers = context.Response.Headers;
        if (allowedOrigins is null)
        {
            // The header is sent even to a request with no Origin, or a CDN would keep a copy that browsers cannot use.
            headers.AccessControlAllowOrigin = "*";
        }
        else
        {
            headers.AppendCommaSeparatedValues(HeaderNames.Vary, HeaderNames.Origin);
            if (allowedOrigins.Contains(context.Request.Headers.Origin.ToString()))
            {
                headers.AccessControlAllowOrigin = context.Request.Headers.Origin;
            }
        }

        headers.AccessControlExposeHeaders =
            "ETag, X-Frame-Time, X-Frame-Count, X-Estimated, X-Absent-Minutes, Content-Disposition, Content-Range, Retry-After, " +
            "Warning, " + IgnoredParameters.Header;
        headers.XContentTypeOptions = "nosniff";
        return Task.CompletedTask;
    }
}
