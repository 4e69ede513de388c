using System.Net;
using System.Text.Json.Nodes;

namespace JmaVil.Testing;

/// <summary>A client of a running server, in the words that tests use.</summary>
internal class Api(Uri address) : IDisposable
{
    public const string Key = "test-write-key";

    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = address };

    /// <summary>With no slash at its end.</summary>
    public string Url => Http.BaseAddress.AbsoluteUri.TrimEnd('/');

    public async Task<JsonNode> GetAsync(string path) => await (await Http.GetAsync(path)).JsonAsync(HttpStatusCode.OK);

    public async Task<JsonNode> PostAsync(string path, string body) =>
        await (await Http.PostAsync(path, new StringContent(body))).JsonAsync(HttpStatusCode.OK);

    /// <summary>Sends a request with headers, each written as <c>Name: value</c>.</summary>
    public Task<HttpResponseMessage> AskAsync(HttpMethod method, string path, params string[] headers)
    {
        var request = new HttpRequestMessage(method, path);
        Assert.All(headers.Select(line => line.Split(": ", 2)), it => Assert.True(request.Headers.TryAddWithoutValidation(it[0], it[1])));
        return Http.SendAsync(request);
    }

    public Task<HttpResponseMessage> UploadAsync(byte[] body, string query = "") =>
        WriteAsync(HttpMethod.Post, $"v1/ingest{query}", new ByteArrayContent(body));

    public Task<HttpResponseMessage> WriteAsync(HttpMethod method, string path, HttpContent? content = null) =>
        Http.SendAsync(new HttpRequestMessage(method, path) { Content = content, Headers = { Authorization = new("Bearer", Key) } });

    /// <summary>Uploads messages that must be taken, in place of any stored for their times.</summary>
    public async Task StoreAsync(params IEnumerable<byte[]> messages)
    {
        using var body = new MemoryStream();
        foreach (var message in messages)
        {
            body.Write(message);
        }

        var response = await UploadAsync(body.ToArray(), "?replace=true");
        Assert.True(response.IsSuccessStatusCode, await response.Content.ReadAsStringAsync());
    }

    public async Task<int?> TokyoLevelAsync(string time = "latest")
    {
        var response = await Http.GetAsync($"v1/vil/point?{Made.Tokyo}&time={time}");
        return response.StatusCode == HttpStatusCode.NotFound ? null : (int)(await response.JsonAsync(HttpStatusCode.OK))["level"];
    }

    public void Dispose() => Http.Dispose();
}

internal static class Answers
{
    public static async Task<JsonNode> JsonAsync(this HttpResponseMessage response, HttpStatusCode status)
    {
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(response.StatusCode == status, $"{response.RequestMessage?.RequestUri} gave {(int)response.StatusCode}: {text}");
        return JsonNode.Parse(text);
    }

    /// <summary>Checks that the answer is a problem with that status and code, whose detail has the words given.</summary>
    public static async Task<JsonNode> IsProblemAsync(
        this Task<HttpResponseMessage> request, int status, string code, params string[] words)
    {
        var response = await request;
        var problem = await response.JsonAsync((HttpStatusCode)status);
        Assert.Equal("application/problem+json", response.Content.Headers.ContentType?.MediaType);
        Assert.True(response.Headers.CacheControl?.NoStore);
        Assert.Equal("*", response.Header("Access-Control-Allow-Origin"));
        Assert.Equal((status, code), ((int)problem["status"], (string)problem["code"]));
        Assert.All(words, word => Assert.Contains(word, (string)problem["detail"], StringComparison.Ordinal));
        return problem;
    }

    public static string? Header(this HttpResponseMessage response, string name) =>
        response.Headers.NonValidated.TryGetValues(name, out var values) ? values.ToString() : null;

    /// <summary>One member of each object in an array.</summary>
    public static T[] Each<T>(this JsonNode array, string member) =>
        [.. array.AsArray().Select(item => item[member] is { } value ? value.GetValue<T>() : default)];

    public static void Is(this JsonNode actual, string expectedJson) =>
        Assert.True(
            JsonNode.DeepEquals(JsonNode.Parse(expectedJson), actual), $"Expected {expectedJson}\nActual   {actual?.ToJsonString()}");
}
