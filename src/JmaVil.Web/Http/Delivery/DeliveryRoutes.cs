using JmaVil.Web.Http.Tables;
using Microsoft.AspNetCore.Http.Metadata;

namespace JmaVil.Web.Http.Delivery;

/// <summary>Chooses once, from what a route says it produces, how its answers are sent. So points and tiles pay nothing for it.</summary>
internal static class DeliveryRoutes
{
    private static readonly string[] FileTypes =
        [.. TableFormat.All.Select(format => format.MediaType), ApiJson.GeoJsonType, "image/tiff", "application/octet-stream"];

    public static void AddDownloads(this IServiceCollection services) => services.AddSingleton<Downloads>();

    /// <summary>A group whose text answers are compressed, and whose files can be read in ranges.</summary>
    public static RouteGroupBuilder MapDelivered(this IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup("");
        ((IEndpointConventionBuilder)group).Finally(endpoint =>
        {
            var metadata = endpoint.Metadata;
            var types = metadata.OfType<IProducesResponseTypeMetadata>()
                .Where(response => response.StatusCode == StatusCodes.Status200OK)
                .SelectMany(response => response.ContentTypes).ToList();

            // A cached file is sent without the route's own checks, so a route that checks who may read it has none.
            if (types.Exists(FileTypes.Contains) && !metadata.OfType<OwnAccessCheckMetadata>().Any()
                && metadata.OfType<IHttpMethodMetadata>().Any(methods => methods.HttpMethods.Contains(HttpMethods.Get)))
            {
                endpoint.RequestDelegate = endpoint.ApplicationServices.GetRequiredService<Downloads>().Around(endpoint.RequestDelegate!);
            }

            if (types.Exists(Compression.IsText) && !metadata.OfType<SkipCompressionMetadata>().Any())
            {
                endpoint.RequestDelegate = Compression.Around(endpoint.RequestDelegate!);
            }
        });
        return group;
    }
}

/// <summary>Marks a route whose text is never worth compressing.</summary>
internal sealed record SkipCompressionMetadata;
