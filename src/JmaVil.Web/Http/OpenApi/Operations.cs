using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace JmaVil.Web.Http.OpenApi;

/// <summary>Describes each operation from what its queries and its route declare: parameters, body, keys and answers.</summary>
internal static class Operations
{
    private const string Json = "application/json", AnyFile = "application/octet-stream";

    public static async Task DescribeAsync(OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancel)
    {
        var metadata = context.Description.ActionDescriptor.EndpointMetadata;
        var path = context.Description.RelativePath ?? "";
        var parameters = metadata.OfType<Parameter>().Where(parameter => parameter.IsInDocument)
            .GroupBy(parameter => parameter.Name).Select(same => same.Last());

        // A generated method takes its arguments in this order: the path's from left to right, and then the query's.
        operation.Parameters =
        [
            .. parameters.OrderBy(parameter => PositionIn(path, parameter) ?? int.MaxValue)
                .Select(parameter => Describe(parameter, isInPath: PositionIn(path, parameter) is not null, context.Document!)),
        ];
        if (metadata.OfType<RequestBody>().LastOrDefault() is { } body)
        {
            operation.RequestBody = await DescribeAsync(body, context, cancel);
        }

        operation.Security = Keys.RequiredBy(context);
        Responses.Describe(operation, context);
    }

    private static async Task<OpenApiRequestBody> DescribeAsync(
        RequestBody body, OpenApiOperationTransformerContext context, CancellationToken cancel)
    {
        var contents = new Dictionary<string, OpenApiMediaType>();
        if (body.JsonShape is null)
        {
            // With no schema, as OpenAPI 3.1 has it, TypeScript takes a Blob. It would type "format: binary" as a string.
            contents[AnyFile] = new OpenApiMediaType { Example = body.Example };
        }
        else
        {
            contents[Json] = new OpenApiMediaType
            {
                Schema = await JsonSchemaOfAsync(body, context, cancel),
                Example = body.Example is null ? null : JsonNode.Parse(body.Example),
            };
        }

        if (body.IsAlsoFile)
        {
            // Here the file needs its schema. Without one TypeScript would take anything, even misspelt JSON.
            contents[AnyFile] = new OpenApiMediaType { Schema = Schemas.Binary() };
        }

        return new OpenApiRequestBody { Required = true, Description = body.Description, Content = contents };
    }

    private static async Task<IOpenApiSchema> JsonSchemaOfAsync(
        RequestBody body, OpenApiOperationTransformerContext context, CancellationToken cancel)
    {
        var document = context.Document!;
        var schema = document.ReferTo(await context.GetOrCreateSchemaAsync(body.JsonShape!, null, cancel));
        if (body.Alternative is not { } alternative)
        {
            return schema;
        }

        var other = document.ReferTo(await context.GetOrCreateSchemaAsync(alternative.Shape, null, cancel));
        document.AddComponent<IOpenApiSchema>(alternative.Name, new OpenApiSchema { OneOf = [schema, other] });
        return new OpenApiSchemaReference(alternative.Name, document);
    }

    private static int? PositionIn(string path, Parameter parameter) =>
        path.IndexOf($"{{{parameter.Name}}}", StringComparison.Ordinal) is var index and >= 0 ? index : null;

    private static OpenApiParameter Describe(Parameter parameter, bool isInPath, OpenApiDocument document)
    {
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
            Example = $"{parameter.Example}" is "" ? null : parameter.Example.DeepClone(),
            Schema = parameter.Choices is { } choices ? document.EnumOf(choices) : new OpenApiSchema { Type = type, Format = format },
        };
    }
}
