using JmaVil.Web.Http.Queries;
using Microsoft.AspNetCore.Http.Features;

namespace JmaVil.Web.Endpoints.Frames;

/// <summary>The span of frames to delete. It is read more strictly than a query's, because a mistake here cannot be undone.</summary>
internal sealed record DeletionQuery(DateTime From, DateTime To, bool IsDryRun) : IQuery<DeletionQuery>
{
    private static readonly Parameter Start = SpanQuery.FromParameter with
    {
        Example = "2005-04-07T23:20:00Z",
        Description = "The earliest frame time to delete. A date alone starts just after its 00:00. Unix times are refused.",
        IsRequired = true,
    };

    private static readonly Parameter End = Start with
    {
        Name = SpanQuery.ToParameter.Name,
        Description = "The latest frame time to delete. A date alone ends with its 24:00.",
    };

    private static readonly Parameter DryRun = new("dryRun", true, "Only counts the frames. False by default.");

    public static Parameter[] Parameters { get; } = [Start, End, DryRun, RequestZone.Tz];

    public static DeletionQuery Read(HttpContext context)
    {
        RefuseWhatWouldBeIgnored(context);
        RequireCalendarTime(Start, context);
        RequireCalendarTime(End, context);
        var span = SpanQuery.Read(context);
        return new DeletionQuery(span.From!.Value, span.To!.Value, DryRun.Read(context, Parameter.ParseFlag) ?? false);
    }

    /// <summary>A <c>dryRun</c> that is misspelt, empty or sent in the body would otherwise delete the frames.</summary>
    private static void RefuseWhatWouldBeIgnored(HttpContext context)
    {
        if (context.Features.Get<IHttpRequestBodyDetectionFeature>()?.CanHaveBody == true)
        {
            throw Refuse("Deleting takes no body. Put from, to and dryRun in the query.");
        }

        foreach (var (name, values) in context.Request.Query)
        {
            if (!Array.Exists(Parameters, parameter => parameter.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
            {
                throw Refuse($"{UserText.Quote(name)} is not a parameter of deleting. Use from, to, tz and dryRun.");
            }

            if (values.Any(string.IsNullOrWhiteSpace))
            {
                throw Refuse($"{name} is empty. Give it a value.");
            }
        }
    }

    private static void RequireCalendarTime(Parameter end, HttpContext context)
    {
        var text = UserText.Narrow(end.Read(context) ?? "").Trim();
        if (text is "" or "..")
        {
            throw Refuse($"{end.Name} is missing. Deleting needs both from and to, such as from=2024-08-01&to=2024-08-31&tz=JST.");
        }

        // Ten digits may also be a date and an hour, as in 2024080115.
        if (text.Length is 10 or 13 && text.All(char.IsAsciiDigit))
        {
            throw Refuse($"{end.Name} {UserText.Quote(text)} may be a Unix time. Write a date, or a time such as 2024-08-01T15:10Z.");
        }
    }

    private static ProblemException Refuse(string reason) => ProblemException.InvalidParameter($"{reason} Nothing was deleted.");
}
