using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;

namespace JmaVil.Testing;

/// <summary>An open /v1/events, read by the base library's parser.</summary>
internal sealed class EventStream(HttpResponseMessage response) : IDisposable
{
    private readonly IAsyncEnumerator<SseItem<string>> events = SseParser.Create(response.Content.ReadAsStream()).EnumerateAsync()
        .GetAsyncEnumerator();

    public static async Task<EventStream> OpenAsync(Api server) =>
        new((await server.Http.GetAsync("v1/events", HttpCompletionOption.ResponseHeadersRead)).EnsureSuccessStatusCode());

    /// <summary>Null at the stream's end.</summary>
    public async Task<(string Kind, JsonNode Data)?> NextAsync() =>
        await events.MoveNextAsync().AsTask().WaitAsync(Soon.Deadline)
            ? (events.Current.EventType, JsonNode.Parse(events.Current.Data))
            : null;

    /// <summary>The next event as its kind and its frame's time.</summary>
    public async Task<string> NextNameAsync() => await NextAsync() is var (kind, data) ? $"{kind} {data["time"]}" : "end";

    public void Dispose() => response.Dispose();
}
