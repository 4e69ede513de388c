using System.Text.RegularExpressions;
using JmaVil.Core.Radar.Products;
using JmaVil.Web.Configuration;
using JmaVil.Web.Http.Delivery;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace JmaVil.Web.Http.OpenApi;

/// <summary>The OpenAPI document, and the explorer that shows it.</summary>
internal static partial class ApiDocument
{
    /// <summary>The same document as OpenAPI 3.0, for older generators.</summary>
    public const string OlderPath = "/openapi/v1-3.0.json";

    /// <summary>In the explorer's order, which has the core first.</summary>
    private static readonly (string Name, string Description)[] Tags =
    [
        ("Ingest", "Getting data in."),
        ("Frames", "What is stored. A frame is one product at one time."),
        ("Points", "Values at positions and mesh codes."),
        ("Extracts", "The cells of a box."),
        ("Radars", "Which radars went into a frame, and when they were down."),
        ("Tiles", "Web Mercator map tiles, and what maps need to show them."),
        ("Areas", "Statistics of your areas, and the storms that the data holds."),
        ("History", "When places were hit, over years."),
        ("Watches", "Notices when your places are hit. It needs the write key, except to read a shared watch."),
        ("OGC", "WMTS 1.0 and OGC API - EDR 1.1. WMS is at /wms, and describes itself."),
        ("Health", "Checks for load balancers and supervisors."),
    ];

    public static void AddApiDocument(this IServiceCollection services) => services.AddOpenApi("v1", options =>
    {
        // HEAD would repeat each operation's id.
        options.ShouldInclude = route => route.HttpMethod != HttpMethods.Head;
        options.CreateSchemaReferenceId = Schemas.NameOf;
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
        if (version == OpenApiSpecVersion.OpenApi3_0)
        {
            OlderVersion.Adapt(document);
        }

        document.Servers = [new OpenApiServer { Url = links.Root(context.Request) }];
        var json = await document.SerializeAsJsonAsync(version, context.RequestAborted);
        return TypedResults.Text(ShortInnermostValue().Replace(json, value => LineBreak().Replace(value.Value, " ")), "application/json");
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
        Keys.Declare(document, needsKey);
        document.ShareParameters();

        // ASP.NET's names for a file. Each download has its own schema instead.
        document.Components!.Schemas!.Remove(nameof(IFormFile));
        document.Components.Schemas.Remove(nameof(Stream));
        StringEnums.Apply(document);
        Schemas.UnwrapOptionalObjects(document);
        return Task.CompletedTask;
    }

    /// <summary>A short object or array with no object inside it, such as a field's schema. It reads better on one line.</summary>
    [GeneratedRegex(@"\{\n[^{}]{1,300}\n *\}|\[\n[^\[\]{}]{1,300}\n *\]")]
    private static partial Regex ShortInnermostValue();

    [GeneratedRegex(@"\n *")]
    private static partial Regex LineBreak();
}
