using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace JmaVil.Benchmarks;

/// <summary>The ceiling that Kestrel sets, with no routing, headers or metrics, and one constant answer.</summary>
internal static class BareKestrel
{
    public static async Task<WebApplication> StartAsync(byte[] answer)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        var app = builder.Build();
        app.Run(context =>
        {
            context.Response.ContentLength = answer.Length;
            return context.Response.Body.WriteAsync(answer).AsTask();
        });
        await app.StartAsync();
        return app;
    }
}
