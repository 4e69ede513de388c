using System.Net;
using System.Text.Json.Nodes;
using JmaVil.Web.Http;
using JmaVil.Web.Http.Queries;
using Microsoft.AspNetCore.Routing;

namespace JmaVil.Tests.Web;

/// <summary>Finds the routes and the parameters in the running server, so that a new one is tried without being listed here.</summary>
[Slow]
public sealed class EveryParameterTests : IAsyncLifetime
{
    /// <summary>No parameter can make sense of this. One that a route reads is therefore refused, or ignored with a warning.</summary>
    private const string Nonsense = "~";

    private const string Places = "name,lat,lon\nA,35.68,139.77";

    /// <summary>The frame that the examples name.</summary>
    private readonly byte[] frame = Made.Vil("2005-04-07T23:20Z", 120);

    private readonly Receiver receiver = new();
    private TestServer server;

    public async ValueTask InitializeAsync()
    {
        server = await TestServer.StartAsync(Receiver.Allowed);
        await RestoreAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await server.DisposeAsync();
        receiver.Dispose();
    }

    [Fact]
    public async Task Every_parameter_on_every_route_is_used_refused_or_warned_of()
    {
        var routes = server.Part<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>()
            .Where(route => route.RoutePattern.RawText.Split('/') is [_, "v1" or "edr" or "wms" or "wmts", ..]).ToList();
        var names = routes.SelectMany(QueryNamesOf).Distinct(StringComparer.OrdinalIgnoreCase).ToList();
        var faults = new List<string>();

        foreach (var route in routes)
        {
            var plain = await AskAsync(route, name: null);
            Assert.True(plain is { IsSuccess: true, Ignored: null }, $"{route.DisplayName} gave {plain}");
            foreach (var name in names.Where(name => !HasAnotherTest(route, name)))
            {
                var answer = await AskAsync(route, name);
                var isWarnedOf = answer.Ignored?.Split(',').Contains(name, StringComparer.OrdinalIgnoreCase) == true
                    && answer.Warnings.Contains($"{name} was ignored. ", StringComparison.OrdinalIgnoreCase);
                if (!answer.IsRefusal && !isWarnedOf)
                {
                    faults.Add($"{route.DisplayName} with {name}: {answer}");
                }
            }
        }

        Assert.Contains(routes, route => route.RoutePattern.RawText.EndsWith("/stats.xlsx", StringComparison.Ordinal));
        Assert.Contains("radiusKm", names);
        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    private static IEnumerable<string> QueryNamesOf(RouteEndpoint route) => ParameterIndex.InQueryOf(route.Metadata, route.RoutePattern)
        .Where(parameter => parameter.IsInDocument).Select(parameter => parameter.Name);

    /// <summary>
    /// Any <c>rev</c> is taken, since one that is out of date only changes the caching. Each key of WMS and WMTS belongs to one kind of
    /// request, and is tested with it.
    /// </summary>
    private static bool HasAnotherTest(RouteEndpoint route, string name) => route.Metadata.OfType<Parameter>().Any(parameter =>
        parameter.Name.Equals(
            name, StringComparison.OrdinalIgnoreCase) && (parameter == SelectionQuery.Rev || parameter.Description == ""));

    /// <summary>The least that a route needs to answer.</summary>
    private static Dictionary<string, string> QueryFor(RouteEndpoint route, string method)
    {
        var query = route.Metadata.OfType<Parameter>().Where(parameter => parameter.IsRequired).DistinctBy(parameter => parameter.Name)
            .ToDictionary(parameter => parameter.Name, parameter => $"{parameter.Example}", StringComparer.OrdinalIgnoreCase);
        if (method == "GET" && QueryNamesOf(route).Contains("mesh"))
        {
            query["mesh"] = "53394611";
        }

        if (route.RoutePattern.RawText == "/wms")
        {
            const string map = "REQUEST=GetMap&VERSION=1.3.0&LAYERS=vil&CRS=CRS:84&BBOX=139,35,140,36&WIDTH=2&HEIGHT=2&FORMAT=image/png";
            return map.Split('&').Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[1], query.Comparer);
        }

        return query;
    }

    private static string PathOf(RouteEndpoint route) => route.Metadata.OfType<Parameter>().Aggregate(
        route.RoutePattern.RawText[1..],
        (path, parameter) => path.Replace($"{{{parameter.Name}}}", $"{parameter.Example}", StringComparison.Ordinal));

    /// <summary>The warnings in the place that the answer's kind has for them.</summary>
    private static async Task<string> WarningsOfAsync(HttpResponseMessage response, RouteEndpoint route)
    {
        var type = response.Content.Headers.ContentType?.MediaType ?? "";
        var isCatalog = route.RoutePattern.RawText.StartsWith("/edr", StringComparison.Ordinal) && type == "application/json";
        if (type.EndsWith("json", StringComparison.Ordinal) && !isCatalog)
        {
            return JsonNode.Parse(await response.Content.ReadAsStringAsync()).Warnings();
        }

        if (type == "text/csv" && !route.RoutePattern.RawText.EndsWith("/extract.csv", StringComparison.Ordinal))
        {
            var lines = (await response.Content.ReadAsStringAsync()).TrimEnd('\n').Split('\n');
            if (lines.Length > 1)
            {
                return lines[0].EndsWith(",warnings", StringComparison.Ordinal) ? lines[1] : "";
            }
        }

        return HeaderOf(response);
    }

    private static string HeaderOf(HttpResponseMessage response) =>
        string.Join(' ', response.Headers.Warning.Select(warning => warning.Text));

    private async Task<Outcome> AskAsync(RouteEndpoint route, string? name)
    {
        var method = route.Metadata.GetMetadata<IHttpMethodMetadata>().HttpMethods[0];
        var query = QueryFor(route, method);
        if (name is not null)
        {
            query[name] = Nonsense;
        }

        var url = $"{PathOf(route)}?{string.Join('&', query.Select(pair => $"{pair.Key}={Uri.EscapeDataString(pair.Value)}"))}";
        using var request = new HttpRequestMessage(new HttpMethod(method), url) { Content = BodyFor(route, method) };
        request.Headers.Authorization = new("Bearer", Api.Key);
        using var response = await server.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);

        // WMS reports an error as XML, with the status 200.
        var isWmsError = url.StartsWith("wms?", StringComparison.Ordinal) && response.Content.Headers.ContentType.MediaType != "image/png";
        var outcome = new Outcome(
            isWmsError ? HttpStatusCode.BadRequest : response.StatusCode, response.Header(IgnoredParameters.Header),
            await WarningsOfAsync(response, route));
        if (method == "DELETE" && outcome.IsSuccess)
        {
            await RestoreAsync();
        }

        return outcome;
    }

    private HttpContent? BodyFor(RouteEndpoint route, string method)
    {
        if (method is "GET" or "DELETE")
        {
            return null;
        }

        if (route.RoutePattern.RawText == "/v1/ingest")
        {
            return new ByteArrayContent(frame);
        }

        var takesPlaces = QueryNamesOf(route).Contains("latColumn");
        return new StringContent(takesPlaces ? Places : method == "PUT" ? WatchSettings() : "{}");
    }

    private string WatchSettings() => $$"""{"product": "vil", "threshold": 30, "url": "{{receiver.Url}}"}""";

    private async Task RestoreAsync()
    {
        await server.StoreAsync(frame);
        (await server.WriteAsync(HttpMethod.Put, "v1/watches/depots", new StringContent(WatchSettings()))).EnsureSuccessStatusCode();
        (await server.WriteAsync(HttpMethod.Put, "v1/watches/depots/places", new StringContent(Places))).EnsureSuccessStatusCode();
    }

    private sealed record Outcome(HttpStatusCode Status, string? Ignored, string Warnings)
    {
        public bool IsSuccess => (int)Status is >= 200 and < 300;

        public bool IsRefusal => Status is HttpStatusCode.BadRequest or HttpStatusCode.UnprocessableEntity;
    }
}
