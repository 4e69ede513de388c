using System.IO.Hashing;
using System.Runtime.InteropServices;
using JmaVil.Core.Frames;
using JmaVil.Web.Hosting;

namespace JmaVil.Web.Frames;

/// <summary>The caching rules of every answer drawn from a frame: its headers, and 304 without opening the frame.</summary>
internal sealed class FrameAnswers
{
    public const string TimeHeader = "X-Frame-Time";

    private static readonly StatusCodeHttpResult NotModified = TypedResults.StatusCode(StatusCodes.Status304NotModified);
    private static readonly ulong BuildHash = Mix(0, Release.Build);

    public static EndpointFilterDelegate Wrap(EndpointFilterFactoryContext route, EndpointFilterDelegate handler)
    {
        var catalog = route.ApplicationServices.GetRequiredService<FrameCatalog>();
        var reader = route.ApplicationServices.GetRequiredService<FrameReader>();
        var argument = Array.FindIndex(route.MethodInfo.GetParameters(), parameter => parameter.ParameterType == typeof(FrameQuery));
        return async invocation =>
        {
            var (context, query) = (invocation.HttpContext, invocation.GetArgument<FrameQuery>(argument));
            query.Choose(catalog, reader);
            var view = ViewOf(context);
            var result = IsFresh(context.Request, query, view) ? NotModified : await handler(invocation);

            var headers = context.Response.Headers;
            headers[TimeHeader] = Instant.Format(query.Entry.Time);
            if (!HttpMethods.IsPost(context.Request.Method))
            {
                headers.ETag = TagOf(query, view);
                headers.CacheControl = query.IsPinned ? "public, max-age=31536000, immutable" : "no-cache";
            }

            return result;
        };
    }

    private static string TagOf(FrameQuery query, ulong view) => $"\"{query.Entry.Revision}-{view:x16}\"";

    // Looking for the quoted tag matches it in a list, and in the weak form that a compressing proxy makes of it.
    private static bool IsFresh(HttpRequest request, FrameQuery query, ulong view) =>
        request.Headers.IfNoneMatch is { Count: > 0 } tags && !HttpMethods.IsPost(request.Method)
        && (tags == "*" || tags.ToString().Contains(TagOf(query, view), StringComparison.Ordinal));

    /// <summary>A hash of all that shapes the answer besides the frame: the build, the route and the other parameters.</summary>
    private static ulong ViewOf(HttpContext context)
    {
        var hash = Mix(BuildHash, context.GetEndpoint()?.DisplayName);
        foreach (var (name, value) in context.Request.RouteValues)
        {
            hash = ChoosesFrame(name) ? hash : Mix(hash, value as string);
        }

        if (context.Request.QueryString.HasValue)
        {
            foreach (var (name, value) in context.Request.Query)
            {
                hash = ChoosesFrame(name) ? hash : Mix(Mix(hash, name), value);
            }
        }

        return hash;
    }

    private static bool ChoosesFrame(string name) => name == FrameQuery.TimeParameter.Name || name == FrameQuery.Rev.Name;

    private static ulong Mix(ulong hash, string? text) => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(text.AsSpan()), (long)hash);
}

internal static class FrameAnswerRoutes
{
    /// <summary>Puts a handler that takes a <see cref="FrameQuery"/> under the rules of <see cref="FrameAnswers"/>.</summary>
    public static RouteHandlerBuilder DrawnFromFrame(this RouteHandlerBuilder route) =>
        route.AddEndpointFilterFactory(FrameAnswers.Wrap).WithMetadata(new FrameAnswers());
}
