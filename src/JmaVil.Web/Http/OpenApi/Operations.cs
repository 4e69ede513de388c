using System.Text.Json;
using System.Text.Json.Nodes;
using JmaVil.Web.Configuration;
using JmaVil.Web.Http.Queries;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace JmaVil.Web.Http.OpenApi;

/// <summary>Describes each operation from what its queries and its route declare: parameters, body, headers and problems.</summary>
internal static class Operations
{
    public static async Task DescribeAsync(OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancel)
    {
        var metadata = context.Description.ActionDescriptor.EndpointMetadata;
        var path = context.Description.RelativePath ?? "";
        var parameters = metadata.OfType<Parameter>().Where(parameter => parameter.IsInDocument).GroupBy(parameter => parameter.Name);
        operation.Parameters = [.. parameters.Select(same => Describe(same.Last(), path))];
        operation.Responses ??= [];

        var contents = new Dictionary<string, OpenApiMediaType>();
        foreach (var body in metadata.OfType<RequestBody>())
        {
            operation.RequestBody = new OpenApiRequestBody { Required = true, Content = contents };
            contents[body.ContentType] = new OpenApiMediaType
            {
                Schema = await context.GetOrCreateSchemaAsync(body.Shape, null, cancel),
                Example = body.ExampleJson is null ? null : JsonNode.Parse(body.ExampleJson),
            };
        }

        if (metadata.OfType<FrameAnswers>().Any())
        {
            var isGet = context.Description.HttpMethod == HttpMethods.Get;
            DescribeFrameAnswer(operation.Responses, FrameAnswers.TakesSpan(metadata), isConditional: isGet);
        }

        foreach (var success in operation.Responses.Where(pair => pair.Key[0] == '2').Select(pair => (OpenApiResponse)pair.Value))
        {
            success.Headers ??= new Dictionary<string, IOpenApiHeader>();
            success.Headers[IgnoredParameters.Header] =
                Header("The query parameters that had no effect, comma-separated and percent-encoded. Absent if there are none.");
        }

        var codes = metadata.OfType<ProblemCode>().Append(ProblemCode.InternalError).ToHashSet();
        operation.Security = [];
        if (KeyNeeded(codes, path, context.ApplicationServices.GetRequiredService<Settings>()) is { } scheme)
        {
            codes.Add(ProblemCode.Unauthorized);
            operation.Security.Add(new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference(scheme, context.Document)] = [] });
        }

        DescribeProblems(operation.Responses, codes);
    }

    private static string? KeyNeeded(HashSet<ProblemCode> codes, string path, Settings settings)
    {
        if (codes.Contains(ProblemCode.Unauthorized))
        {
            return ApiDocument.WriteKeyScheme;
        }

        return settings.ReadKey is null || ReadKeyMiddleware.IsOpen($"/{path}") ? null : ApiDocument.ReadKeyScheme;
    }

    private static void DescribeProblems(OpenApiResponses responses, IEnumerable<ProblemCode> codes)
    {
        foreach (var status in codes.Order().GroupBy(Problem.StatusOf).OrderBy(status => status.Key))
        {
            responses[$"{status.Key}"] = new OpenApiResponse
            {
                Description = $"A problem with the code {string.Join(" or ", status.Select(code => $"`{Problem.NameOf(code)}`"))}.",
                Content = (responses.GetValueOrDefault($"{status.Key}") ?? responses["500"]).Content,
            };
        }
    }

    private static OpenApiParameter Describe(Parameter parameter, string path)
    {
        var isInPath = path.Contains($"{{{parameter.Name}}}", StringComparison.Ordinal);
        var (type, format) = parameter.Example.GetValueKind() switch
        {
            JsonValueKind.Number when parameter.Example.AsValue().TryGetValue<int>(out _) => (JsonSchemaType.Integer, "int32"),
            JsonValueKind.Number => (JsonSchemaType.Number, "double"),
            JsonValueKind.String => (JsonSchemaType.String, null),
            _ => (JsonSchemaType.Boolean, null),
        };
        return new OpenApiParameter
        {
            Name = parameter.Name,
            In = isInPath ? ParameterLocation.Path : ParameterLocation.Query,
            Required = isInPath || parameter.IsRequired,
            Description = parameter.Description,
            Example = parameter.Example.DeepClone(),
            Schema = new OpenApiSchema { Type = type, Format = format, Enum = [.. parameter.Choices.Select(text => (JsonNode)text)] },
        };
    }

    private static OpenApiHeader Header(string description) =>
        new() { Description = description, Schema = new OpenApiSchema { Type = JsonSchemaType.String } };

    private static void DescribeFrameAnswer(OpenApiResponses responses, bool takesSpan, bool isConditional)
    {
        var headers = new Dictionary<string, IOpenApiHeader> { [FrameAnswers.TimeHeader] = Header("The frame's time.") };
        ((OpenApiResponse)responses["200"]).Headers = headers;
        if (takesSpan)
        {
            headers[FrameAnswers.CountHeader] = Header("The number of frames that the values come from.");
            headers[FrameAnswers.EstimatedHeader] = Header("`true` with `between=motion`, and otherwise absent.");
        }

        if (isConditional)
        {
            // The 304 is not listed as a response. Beside one with no body, Kiota's client would return nothing for a download.
            headers["ETag"] = Header("Changes with the content. Sent back in If-None-Match, it gets a 304 while it holds.");
        }
    }
}
