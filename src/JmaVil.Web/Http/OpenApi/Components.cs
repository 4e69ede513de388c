using System.Text.Json.Nodes;
using Microsoft.OpenApi;

namespace JmaVil.Web.Http.OpenApi;

/// <summary>Names what operations share, so that the document says it once and a generated client has one type for it.</summary>
internal static class Components
{
    /// <summary>Where ASP.NET notes the name of a schema's type.</summary>
    private const string NameKey = "x-schema-id";

    /// <summary>Where it notes what belongs to the property that has the schema.</summary>
    private const string DescriptionKey = "x-ref-description", NullableKey = "x-is-nullable-property";

    public static OpenApiSchemaReference EnumOf(this OpenApiDocument document, ChoiceSet choices)
    {
        var values = choices.Values.Select(value => (JsonNode)value);
        document.AddComponent<IOpenApiSchema>(choices.Name, new OpenApiSchema { Type = JsonSchemaType.String, Enum = [.. values] });
        return new OpenApiSchemaReference(choices.Name, document);
    }

    public static OpenApiHeaderReference HeaderOf(this OpenApiDocument document, string name, string description)
    {
        var header = new OpenApiHeader { Description = description, Schema = new OpenApiSchema { Type = JsonSchemaType.String } };
        document.AddComponent<IOpenApiHeader>(name, header);
        return new OpenApiHeaderReference(name, document);
    }

    /// <summary>Makes a component of each named type in a schema. ASP.NET does that only for the bodies that it binds itself.</summary>
    public static IOpenApiSchema ReferTo(this OpenApiDocument document, IOpenApiSchema described)
    {
        if (described is not OpenApiSchema schema)
        {
            return described;
        }

        schema.Items = schema.Items is null ? null : document.ReferTo(schema.Items);
        schema.Properties = schema.Properties?.ToDictionary(property => property.Key, property => document.ReferTo(property.Value));
        if (NoteOf(schema, NameKey) is not string { Length: > 0 } name)
        {
            return schema;
        }

        schema.Type &= ~JsonSchemaType.Null;
        document.AddComponent<IOpenApiSchema>(name, schema);
        var reference = new OpenApiSchemaReference(name, document) { Description = NoteOf(schema, DescriptionKey) as string };
        return NoteOf(schema, NullableKey) is true ? Schemas.NullOr(reference) : reference;
    }

    /// <summary>
    /// Makes a component of each parameter that several operations have. Of those that differ under one name, the commonest keeps the
    /// name, and each other is called after an operation, as in <c>getSeries.measure</c>.
    /// </summary>
    public static void ShareParameters(this OpenApiDocument document)
    {
        var uses = from operation in document.Paths.Values.SelectMany(path => path.Operations!.Values)
                   from parameter in operation.Parameters ?? []
                   select (Operation: operation, Parameter: parameter);
        var shared = uses.GroupBy(use => IdentityOf(use.Parameter)).Where(same => same.Count() > 1)
            .OrderBy(same => same.Key.Name, StringComparer.Ordinal).ThenByDescending(same => same.Count()).ToList();
        foreach (var same in shared)
        {
            var first = same.First();
            var isNameTaken = document.Components?.Parameters?.ContainsKey(same.Key.Name) == true;
            var id = isNameTaken ? $"{first.Operation.OperationId}.{same.Key.Name}" : same.Key.Name;
            document.AddComponent(id, first.Parameter);
            foreach (var (operation, parameter) in same)
            {
                operation.Parameters![operation.Parameters.IndexOf(parameter)] = new OpenApiParameterReference(id, document);
            }
        }
    }

    private static (string Name, ParameterLocation? In, bool Required, string? Description, string Example) IdentityOf(
        IOpenApiParameter parameter) => (parameter.Name!, parameter.In, parameter.Required, parameter.Description, $"{parameter.Example}");

    private static object? NoteOf(OpenApiSchema schema, string key) =>
        schema.Metadata?.TryGetValue(key, out var note) == true ? note : null;
}
