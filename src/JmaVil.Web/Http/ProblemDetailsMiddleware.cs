namespace JmaVil.Web.Http;

/// <summary>Answers each error with a problem document, or in the form that the route's own standard has.</summary>
internal sealed partial class ProblemDetailsMiddleware(RequestDelegate next, ILogger<ProblemDetailsMiddleware> logger)
{
    public async Task InvokeAsync(HttpContext context)
    {
        try
        {
            await next(context);
            if (context.Response is { StatusCode: 404 or 405, HasStarted: false })
            {
                await new Problem(NoRouteProblem(context)).ExecuteAsync(context);
            }
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            // The client has disconnected, so there is nobody to answer.
            context.Abort();
        }
        catch (ProblemException problem)
        {
            await FailAsync(context, problem);
        }
        catch (Exception exception) when (exception.GetBaseException() is OutOfMemoryException)
        {
            // The memory that work reserves is an estimate. What the failed request held is free again by now.
            LogFailure(exception, UserText.Escape(context.Request.Path.Value ?? ""), "The server ran out of memory, and answered 429.");
            await FailAsync(context, new(ProblemCode.Overloaded, "The server is short of memory. Try again shortly, or ask for less."));
        }
        catch (Exception exception)
        {
            await FailAsync(context, new(ProblemCode.InternalError, "The server failed. Its log has the cause.", exception));
        }
    }

    private static ProblemException NoRouteProblem(HttpContext context) => context.Response.StatusCode == 405
        ? new(
            ProblemCode.MethodNotAllowed,
            $"{UserText.Quote(context.Request.Method)} is not allowed here. Use {context.Response.Headers.Allow}.")
        : new(
            ProblemCode.UnknownRoute,
            $"There is no route {UserText.Quote(context.Request.Path.Value)}. The explorer at /swagger lists them.");

    private async Task FailAsync(HttpContext context, ProblemException cause)
    {
        var problem = new Problem(cause);
        if (problem.Status >= 500)
        {
            var trace = cause.Code == ProblemCode.InternalError ? cause.InnerException : null;
            LogFailure(trace, UserText.Escape(context.Request.Path.Value ?? ""), cause.ForOperator);
        }

        if (context.Response.HasStarted)
        {
            // A broken connection is the only way left to say that the answer is not whole.
            context.Abort();
            return;
        }

        context.Response.Clear();
        problem.SetStatusAndHeaders(context.Response);

        // OGC clients take a request for a key from the status and the headers, which their own forms of error would change.
        var form = cause.Code == ProblemCode.Unauthorized ? null : context.GetEndpoint()?.Metadata.GetMetadata<ErrorForm>();
        var answer = form?.Report(context, cause) ?? problem;
        await answer.ExecuteAsync(context);
    }

    [LoggerMessage(LogLevel.Error, "{Path}: {Detail}")]
    private partial void LogFailure(Exception? exception, string path, string detail);
}
