using JmaVil.Web.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace JmaVil.Benchmarks;

/// <summary>The ceiling that Kestrel sets, with no routing, headers or metrics, and one constant answer.</summary>
internal static class BareKestrel
{
    /// <summary>The first argument with which this program becomes that server.</summary>
    public const string Verb = "bare-kestrel";

    public static async Task<Child> StartAsync(Uri address, int answerLength)
    {
        var child = new Child(Needs.Program("dotnet"), [typeof(BareKestrel).Assembly.Location, Verb, $"{address}", $"{answerLength}"]);
        await Soon.TrueAsync(() => child.HasExited || child.Output.Length > 0);
        return child;
    }

    public static async Task ServeAsync(string address, byte[] answer)
    {
        SocketEvents.CompleteInline();
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls(address);
        await using var app = builder.Build();
        app.Run(context =>
        {
            context.Response.ContentLength = answer.Length;
            return context.Response.Body.WriteAsync(answer).AsTask();
        });
        app.Lifetime.ApplicationStarted.Register(() => Console.WriteLine("Listening"));
        await app.RunAsync();
    }
}
