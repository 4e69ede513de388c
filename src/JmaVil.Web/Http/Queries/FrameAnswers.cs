using System.IO.Hashing;
using System.Reflection;
using System.Runtime.InteropServices;
using JmaVil.Core.Measures;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Web.Configuration;
using Microsoft.AspNetCore.Http.Metadata;

namespace JmaVil.Web.Http.Queries;

/// <summary>
/// The endpoint filter of every answer that is drawn from frames. It sets the caching headers, answers 304 without opening a frame,
/// and resolves the selection again if a frame is replaced before it is read.
/// </summary>
/// <param name="AlsoFrom">The revision of another frame that shapes the answer: empty while it is absent, null if none ever will.</param>
internal sealed record FrameAnswers(Func<ResolvedSelection, FrameCatalog, string?>? AlsoFrom = null)
{
    public const string TimeHeader = "X-Frame-Time";
    public const string CountHeader = "X-Frame-Count";
    public const string EstimatedHeader = "X-Estimated";

    private static readonly StatusCodeHttpResult NotModified = TypedResults.StatusCode(StatusCodes.Status304NotModified);
    private static readonly ulong BuildHash = Hash(0, Release.Build);

    /// <summary>Whether the route's handler takes a span as well as one frame.</summary>
    public static bool TakesSpan(IEnumerable<object> metadata) => metadata.Contains(TimeParameters.TimeOrSpan);

    /// <summary>The headers and the 304, for a service that makes its own selection.</summary>
    public static async Task<IResult> AnswerAsync(HttpContext context, SelectionQuery query, Func<Task<IResult>> make)
    {
        var tag = TagOf(context, query.Resolved, otherRevision: null);
        var result = IsNotModified(context.Request, tag) ? NotModified : await make();
        SetHeaders(context, query.Resolved, tag, query.IsPinned);
        return result;
    }

    /// <summary>The ETag that a GET of the request's route would have now. No frame is opened.</summary>
    public string CurrentTag(HttpContext context)
    {
        SelectionQuery query = TakesSpan(context.GetEndpoint()!.Metadata) ? MeasureQuery.Read(context) : FrameQuery.Read(context);
        var catalog = context.RequestServices.GetRequiredService<FrameCatalog>();
        return TagOf(context, query.Resolved, OtherRevision(context, query.Resolved, catalog));
    }

    public EndpointFilterDelegate Wrap(EndpointFilterFactoryContext route, EndpointFilterDelegate handler)
    {
        var catalog = route.ApplicationServices.GetRequiredService<FrameCatalog>();
        var grids = route.ApplicationServices.GetRequiredService<GridReader>();
        var argument = FindQuery(route.MethodInfo);
        return async invocation =>
        {
            // Places with times of their own have no one selection, and their handler sees to changed frames itself.
            if (invocation.Arguments[argument] is null)
            {
                return await handler(invocation);
            }

            var context = invocation.HttpContext;
            while (true)
            {
                var query = (SelectionQuery)invocation.Arguments[argument]!;
                var otherRevision = OtherRevision(context, query.Resolved, catalog);
                var tag = TagOf(context, query.Resolved, otherRevision);
                try
                {
                    var result = IsNotModified(context.Request, tag) ? NotModified : await handler(invocation);
                    SetHeaders(context, query.Resolved, tag, isImmutable: query.IsPinned && otherRevision is null);
                    return result;
                }
                catch (ProblemException problem) when (History.IsChange(problem))
                {
                    invocation.Arguments[argument] = query with { Resolved = grids.Resolve(query.Resolved.Selection) };
                }
            }
        };
    }

    private string? OtherRevision(HttpContext context, ResolvedSelection resolved, FrameCatalog catalog) =>
        AlsoFrom?.Invoke(resolved, catalog) ?? RadarLookup.OtherRevision(context, resolved);

    /// <summary>Arguments are read in order, and the selection must come after any that reads a body.</summary>
    private static int FindQuery(MethodInfo handler)
    {
        var types = Array.ConvertAll(handler.GetParameters(), parameter => parameter.ParameterType);
        var last = Array.FindLastIndex(types, typeof(IEndpointParameterMetadataProvider).IsAssignableFrom);
        if (last < 0 || !typeof(SelectionQuery).IsAssignableFrom(types[last]))
        {
            throw new InvalidOperationException($"{handler.Name} must take a {nameof(SelectionQuery)} as the last of its queries.");
        }

        return last;
    }

    /// <summary>A picture has no other way to say that it is an estimate.</summary>
    public static void MarkIfEstimated(HttpContext context, ResolvedSelection resolved)
    {
        if (resolved.Measure.IsEstimate)
        {
            context.Response.Headers[EstimatedHeader] = "true";
        }
    }

    private static void SetHeaders(HttpContext context, ResolvedSelection resolved, string tag, bool isImmutable)
    {
        var headers = context.Response.Headers;
        headers[TimeHeader] = Instant.Format(resolved.Entry.Time);
        if (resolved.Span is { } span)
        {
            headers[CountHeader] = $"{span.FrameCount}";
        }

        MarkIfEstimated(context, resolved);
        if (!HttpMethods.IsPost(context.Request.Method))
        {
            headers.ETag = tag;
            headers.CacheControl = isImmutable ? Freshness.Immutable : Freshness.UntilChanged(context.Request);
        }
    }

    // Two spans may have the same frames, and so the same revision, and yet differ in what was seen of them.
    private static string TagOf(HttpContext context, ResolvedSelection resolved, string? otherRevision) =>
        $"\"{resolved.Entry.Revision}-{Hash(Hash(HashOfRequest(context), otherRevision), resolved.Span?.Steps.Key):x16}\"";

    // Looking for the quoted tag matches it in a list, and in the weak form that compression makes of it.
    private static bool IsNotModified(HttpRequest request, string tag) =>
        request.Headers.IfNoneMatch is { Count: > 0 } tags && !HttpMethods.IsPost(request.Method)
        && (tags == "*" || tags.ToString().Contains(tag, StringComparison.Ordinal));

    /// <summary>A hash of all that shapes the answer besides the frame: the build, the route and the other parameters.</summary>
    private static ulong HashOfRequest(HttpContext context)
    {
        var hash = Hash(BuildHash, context.GetEndpoint()?.DisplayName);
        foreach (var (name, value) in context.Request.RouteValues)
        {
            hash = ChoosesFrame(name) ? hash : Hash(hash, value as string);
        }

        if (context.Request.QueryString.HasValue)
        {
            foreach (var (name, value) in context.Request.Query)
            {
                hash = ChoosesFrame(name) ? hash : Hash(Hash(hash, name), value);
            }
        }

        return hash;
    }

    private static bool ChoosesFrame(string name) => name == TimeParameters.Time.Name || name == SelectionQuery.Rev.Name;

    private static ulong Hash(ulong hash, string? text) => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(text.AsSpan()), (long)hash);
}

internal static class FrameAnswerRoutes
{
    /// <summary>Puts a handler that takes a <see cref="SelectionQuery"/> under the rules of <see cref="FrameAnswers"/>.</summary>
    public static RouteHandlerBuilder DrawnFromFrames(
        this RouteHandlerBuilder route, Func<ResolvedSelection, FrameCatalog, string?>? alsoFrom = null)
    {
        var rules = new FrameAnswers(alsoFrom);
        return route.AddEndpointFilterFactory(rules.Wrap).WithMetadata(rules);
    }

    /// <summary>Disposes a resource once the answer that is streamed from it has been sent.</summary>
    public static T KeepUntilSent<T>(this HttpContext context, T resource)
        where T : IDisposable
    {
        context.Response.RegisterForDispose(resource);
        return resource;
    }
}
