using JmaVil.Web.Http.Queries;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace JmaVil.Web.Http.OpenApi;

/// <summary>Describes an operation's answers: the headers and files of a success, and its problems by status.</summary>
internal static class Responses
{
    private const string AnyProblem = "default", ProblemComponent = "Problem";

    public static void Describe(OpenApiOperation operation, OpenApiOperationTransformerContext context)
    {
        var responses = operation.Responses ??= [];
        foreach (var success in responses.Where(pair => pair.Key[0] == '2').Select(pair => (OpenApiResponse)pair.Value))
        {
            success.Headers = HeadersOf(context).ToDictionary(
                header => header.Name, IOpenApiHeader (header) => context.Document!.HeaderOf(header.Name, header.Description));
            foreach (var content in success.Content?.Values.Where(content => content.Schema?.Format == Schemas.BinaryFormat) ?? [])
            {
                content.Schema = Schemas.Binary();
            }
        }

        var codes = context.Description.ActionDescriptor.EndpointMetadata.OfType<ProblemCode>().ToHashSet();
        codes.Add(ProblemCode.InternalError);
        if (Keys.AreTakenBy(context))
        {
            codes.Add(ProblemCode.Unauthorized);
        }

        DescribeProblems(responses, codes, context.Document!);
    }

    private static IEnumerable<(string Name, string Description)> HeadersOf(OpenApiOperationTransformerContext context)
    {
        yield return (
            IgnoredParameters.Header,
            "The query parameters that had no effect, comma-separated and percent-encoded. Absent if there are none.");

        var metadata = context.Description.ActionDescriptor.EndpointMetadata;
        if (!metadata.OfType<FrameAnswers>().Any())
        {
            yield break;
        }

        yield return (FrameAnswers.TimeHeader, "The frame's time.");
        if (FrameAnswers.TakesSpan(metadata))
        {
            yield return (FrameAnswers.CountHeader, "The number of frames that the values come from.");
            yield return (FrameAnswers.EstimatedHeader, "`true` with `between=motion`, and otherwise absent.");
        }

        if (context.Description.HttpMethod == HttpMethods.Get)
        {
            // The 304 is not listed as a response. Beside one with no body, Kiota's client would return nothing for a download.
            yield return ("ETag", "Changes with the content. Sent back in If-None-Match, it gets a 304 while it holds.");
        }
    }

    /// <summary>One response stands for every status, except those for which the route declares a problem with more fields.</summary>
    private static void DescribeProblems(OpenApiResponses responses, IEnumerable<ProblemCode> codes, OpenApiDocument document)
    {
        responses.Remove($"{StatusCodes.Status500InternalServerError}", out var plain);
        document.AddComponent<IOpenApiResponse>(
            ProblemComponent, new OpenApiResponse { Description = "An error. Its `code` says which.", Content = plain!.Content });

        var others = new List<string>();
        foreach (var status in codes.Order().GroupBy(Problem.StatusOf).OrderBy(status => status.Key))
        {
            var names = string.Join(", ", status.Select(Problem.NameOf));
            if (responses.GetValueOrDefault($"{status.Key}") is OpenApiResponse own)
            {
                own.Description = names;
            }
            else
            {
                others.Add($"{status.Key} {names}");
            }
        }

        responses[AnyProblem] = new OpenApiResponseReference(ProblemComponent, document) { Description = string.Join("; ", others) };
    }
}
