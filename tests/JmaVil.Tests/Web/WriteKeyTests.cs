using JmaVil.Web.Http;
using Microsoft.AspNetCore.Routing;

namespace JmaVil.Tests.Web;

public sealed class WriteKeyTests
{
    /// <summary>These take a body only because a list of places is too long for a URL.</summary>
    private static readonly string[] Questions = ["/v1/{product}/", "/v1/places", "/edr/"];

    [Fact]
    public async Task Every_route_that_changes_anything_needs_the_write_key()
    {
        await using var server = await TestServer.StartAsync();
        var changing = (
            from endpoint in server.Part<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>()
            from method in endpoint.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? []
            let path = endpoint.RoutePattern.RawText
            where method is "PUT" or "PATCH" or "DELETE" || (method is "POST" && !Questions.Any(path.StartsWith))
            select (Method: method, Path: path, endpoint.Metadata)).ToList();

        Assert.Equal(
            [
                "DELETE /v1/watches/{id}", "DELETE /v1/{product}/frames/", "DELETE /v1/{product}/frames/{time}", "POST /v1/ingest",
                "POST /v1/watches/{id}/test", "PUT /v1/watches/{id}", "PUT /v1/watches/{id}/places",
            ],
            changing.Select(route => $"{route.Method} {route.Path}").Order(StringComparer.Ordinal));
        foreach (var (method, path, metadata) in changing)
        {
            Assert.NotNull(metadata.GetMetadata<WriteKeyMetadata>());

            // The key is checked before the path's values and the zone, which are all wrong here.
            var url = $"{path.Replace('{', '!').Replace('}', '!')}?tz=nowhere";
            await server.AskAsync(new HttpMethod(method), url).IsProblemAsync(401, "unauthorized", "missing");
            await server.AskAsync(new HttpMethod(method), url, "Authorization: Bearer other").IsProblemAsync(401, "unauthorized", "wrong");
        }
    }
}
