namespace JmaVil.Web.Http;

/// <summary>An answer in JSON that can say what it left out.</summary>
internal abstract record Answer
{
    /// <summary>What was ignored, left out or assumed, and the remedy. Absent if nothing was.</summary>
    public IReadOnlyList<string>? Warnings { get; set; }

    /// <summary>The warnings about a body of places again, each with a stable reason and named values. Absent if there are none.</summary>
    public IReadOnlyList<WarningDetail>? WarningDetails { get; set; }
}

/// <summary>Finishes the JSON of every route: attaches the request's warnings, and has times written in the request's zone.</summary>
internal static class JsonAnswerFilter
{
    public static EndpointFilterDelegate Wrap(EndpointFilterFactoryContext route, EndpointFilterDelegate handler)
    {
        // Tiles are the hottest routes, and have no JSON.
        if (route.MethodInfo.ReturnType == typeof(ValueTask<BytesResult>))
        {
            return handler;
        }

        return async invocation => Finish(await handler(invocation), invocation.HttpContext);
    }

    private static object? Finish(object? result, HttpContext context)
    {
        if (result is INestedHttpResult union)
        {
            result = union.Result;
        }

        if (result is not IValueHttpResult { Value: { } value })
        {
            return result;
        }

        if (value is Answer answer)
        {
            answer.Warnings = context.Warnings();
            answer.WarningDetails = context.WarningDetails();
        }

        // The framework's results write with the options for UTC.
        var options = ApiJson.In(context.GetZone());
        if (result is IStatusCodeHttpResult status && options != ApiJson.Options)
        {
            return TypedResults.Json(value, options, (result as IContentTypeHttpResult)?.ContentType, status.StatusCode);
        }

        return result;
    }
}
