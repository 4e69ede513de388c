using JmaVil.Core.Radar.Products;
using JmaVil.Web.Configuration;
using JmaVil.Web.Http.Delivery;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace JmaVil.Web.Http.OpenApi;

/// <summary>The OpenAPI document, and the explorer that shows it.</summary>
internal static class ApiDocument
{
    public const string WriteKeyScheme = "writeKey";
    public const string ReadKeyScheme = "readKey";

    /// <summary>The same document as OpenAPI 3.0, for older generators.</summary>
    public const string OlderPath = "/openapi/v1-3.0.json";

    private static readonly (string Name, string Description)[] Tags =
    [
        ("Points", "Values at positions and mesh codes."),
        ("Extracts", "The cells of a box."),
        ("Areas", "Statistics of your areas, and the storms that the data holds."),
        ("History", "When places were hit, over years."),
        ("Watches", "Notices when your places are hit. All of it needs the write key."),
        ("Tiles", "Web Mercator map tiles, and what maps need to show them."),
        ("Frames", "What is stored. A frame is one product at one time."),
        ("Radars", "Which radars went into a frame."),
        ("Ingest", "Getting data in."),
        ("OGC", "WMTS 1.0 and OGC API - EDR 1.1. WMS is at /wms, and describes itself."),
        ("Health", "Checks for load balancers and supervisors."),
    ];

    public static void AddApiDocument(this IServiceCollection services) => services.AddOpenApi("v1", options =>
    {
        // HEAD would repeat each operation's id.
        options.ShouldInclude = route => route.HttpMethod != HttpMethods.Head;
        options.CreateSchemaReferenceId = type => type.Type == typeof(Stream) ? null : OpenApiOptions.CreateDefaultSchemaReferenceId(type);
        options.AddOperationTransformer(Operations.DescribeAsync);
        options.AddSchemaTransformer(Schemas.SimplifyAsync);
        options.AddDocumentTransformer(DescribeAsync);
    });

    public static void MapApiDocument(this WebApplication app)
    {
        var versions = new[] { ("/openapi/v1.json", OpenApiSpecVersion.OpenApi3_1), (OlderPath, OpenApiSpecVersion.OpenApi3_0) };
        foreach (var (path, version) in versions)
        {
            app.MapDelivered().MapRead(path, (
                [FromKeyedServices("v1")] IOpenApiDocumentProvider documents, PublicLinks links, HttpContext context) =>
                GetDocument(version, documents, links, context))
                .ProducesFile("application/json").ExcludeFromDescription().NeverCached();
        }

        // Without UseWhen, the explorer tries two regular expressions on every request.
        app.UseWhen(context => context.Request.Path.StartsWithSegments("/swagger"), branch => branch.UseSwaggerUI(explorer =>
        {
            // Relative, so that it works under a proxy's path prefix.
            explorer.SwaggerEndpoint("../openapi/v1.json", "JmaVil");
            explorer.DocumentTitle = "JmaVil API";
            explorer.EnableTryItOutByDefault();
        }));
    }

    private static async Task<ContentHttpResult> GetDocument(
        OpenApiSpecVersion version, IOpenApiDocumentProvider documents, PublicLinks links, HttpContext context)
    {
        var document = await documents.GetOpenApiDocumentAsync(context.RequestAborted);
        Schemas.UnwrapOptionalReferences(document);
        document.Servers = [new OpenApiServer { Url = links.Root(context.Request) }];
        return TypedResults.Text(await document.SerializeAsJsonAsync(version, context.RequestAborted), "application/json");
    }

    private static Task DescribeAsync(OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken cancel)
    {
        var needsKey = context.ApplicationServices.GetRequiredService<Settings>().ReadKey is not null;
        document.Info = new OpenApiInfo
        {
            Title = "JmaVil",
            Version = Release.Version,
            Description = "Radar VIL (vertically integrated liquid) and its sister products, exact to the cell. " +
                $"Reading {(needsKey ? "needs the read key" : "is open")}; writing needs the write key. {Credit.Text}.",
        };
        document.Tags = Tags.Select(tag => new OpenApiTag { Name = tag.Name, Description = tag.Description }).ToHashSet();
        document.AddComponent<IOpenApiSecurityScheme>(
            WriteKeyScheme, BearerScheme("The write key. The server says where it is when it starts."));
        if (needsKey)
        {
            document.AddComponent<IOpenApiSecurityScheme>(
                ReadKeyScheme, BearerScheme("The read key. It is also taken as the password of Basic authentication, or as `key`."));
        }

        return Task.CompletedTask;
    }

    private static OpenApiSecurityScheme BearerScheme(string description) =>
        new() { Type = SecuritySchemeType.Http, Scheme = "bearer", Description = description };
}
