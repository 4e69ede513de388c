using Microsoft.AspNetCore.Http.Features;

namespace JmaVil.Web.Http.Admission;

/// <summary>
/// The response as a heavy query's endpoint sees it: complete once the answer is written, though a slow client has yet to read it.
/// So the frames that the endpoint registered for disposal are released with its permit.
/// </summary>
internal sealed class HeavyResponseFeature(IHttpResponseFeature inner) : IHttpResponseFeature
{
    private readonly Stack<(Func<object, Task> Callback, object State)> onCompleted = [];

    public int StatusCode { get => inner.StatusCode; set => inner.StatusCode = value; }

    public string? ReasonPhrase { get => inner.ReasonPhrase; set => inner.ReasonPhrase = value; }

    public IHeaderDictionary Headers { get => inner.Headers; set => inner.Headers = value; }

    [Obsolete("ASP.NET uses IHttpResponseBodyFeature instead.")]
    public Stream Body { get => inner.Body; set => inner.Body = value; }

    public bool HasStarted => inner.HasStarted;

    /// <summary>Runs an endpoint with its answer going to <paramref name="body"/>.</summary>
    public static async Task RunAsync(HttpContext context, Stream body, RequestDelegate answer)
    {
        // The request's services register their own disposal when they are first used, and an error's answer needs them later.
        _ = context.RequestServices;
        var features = context.Features;
        var realResponse = features.GetRequiredFeature<IHttpResponseFeature>();
        var realBody = features.GetRequiredFeature<IHttpResponseBodyFeature>();
        var response = new HeavyResponseFeature(realResponse);
        var bodyFeature = new StreamResponseBodyFeature(body, realBody);
        features.Set<IHttpResponseFeature>(response);
        features.Set<IHttpResponseBodyFeature>(bodyFeature);
        try
        {
            await answer(context);
            await bodyFeature.CompleteAsync();
        }
        finally
        {
            features.Set(realResponse);
            features.Set(realBody);
            while (response.onCompleted.TryPop(out var entry))
            {
                await entry.Callback(entry.State);
            }
        }
    }

    public void OnStarting(Func<object, Task> callback, object state) => inner.OnStarting(callback, state);

    public void OnCompleted(Func<object, Task> callback, object state) => onCompleted.Push((callback, state));
}
