namespace JmaVil.Web.Http;

/// <summary>A body that is sent in one write. The framework's results look up a logger for each answer.</summary>
internal sealed class BytesResult(byte[] bytes, string contentType, string? fileName = null) : IResult
{
    public Task ExecuteAsync(HttpContext httpContext)
    {
        var response = httpContext.Response;
        response.ContentType = contentType;
        response.ContentLength = bytes.Length;
        response.NameFile(fileName);
        return response.Body.WriteAsync(bytes).AsTask();
    }
}
