using System.Net;
using System.Text;
using System.Text.Json.Nodes;

namespace JmaVil.Tests.Web;

/// <summary>Posts bodies of places, and picks their answers apart.</summary>
internal static class PlaceRequests
{
    public static readonly Encoding Cp932 = CodePagesEncodingProvider.Instance.GetEncoding(932);

    public static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    public static Task<HttpResponseMessage> SendAsync(this Api server, string route, byte[] body) =>
        server.Http.PostAsync($"v1/{route}", new ByteArrayContent(body));

    public static async Task<JsonNode> PlacesAsync(this Api server, byte[] body, string query = "") =>
        await (await server.SendAsync($"places?{query}", body)).JsonAsync(HttpStatusCode.OK);

    public static async Task<string[]> CsvLinesAsync(this Api server, string route, byte[] body)
    {
        var response = await server.SendAsync(route, body);
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, text);
        return text.TrimEnd('\n').Split('\n');
    }

    public static string[] Properties(this JsonNode places, string name) =>
        [.. places["features"].AsArray().Select(feature => (string)feature["properties"][name])];

    public static string Warnings(this JsonNode answer) =>
        string.Join(' ', answer["warnings"]?.AsArray().Select(text => (string)text) ?? []);

    public static string[] Reasons(this JsonNode answer) =>
        [.. answer["warningDetails"]?.AsArray().Select(warning => (string)warning["reason"]) ?? []];

    /// <summary>The first position of a place, as latitude and longitude.</summary>
    public static (double Lat, double Lon) Position(this JsonNode places, int index, int decimals = 6)
    {
        var position = places["features"][index]["geometry"]["coordinates"];
        while (position[0] is JsonArray inner)
        {
            position = inner;
        }

        return (Math.Round((double)position[1], decimals), Math.Round((double)position[0], decimals));
    }
}
