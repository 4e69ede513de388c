using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace JmaVil.Tests.Browser;

/// <summary>A page in a context of its own, and the console errors and requests that it made.</summary>
internal sealed class Tab : IAsyncDisposable
{
    private Tab(IPage page) => Page = page;

    public IPage Page { get; }

    public ConcurrentQueue<string> Errors { get; } = [];

    public ConcurrentQueue<string> Requests { get; } = [];

    public static async Task<Tab> OpenAsync(IBrowserContext context)
    {
        var tab = new Tab(await context.NewPageAsync());
        context.WebError += (_, error) => tab.Errors.Enqueue(error.Error);
        context.Request += (_, request) => tab.Requests.Enqueue(request.Url);
        context.Console += (_, message) =>
        {
            if (message.Type == "error")
            {
                tab.Errors.Enqueue($"{message.Text} at {message.Location}");
            }
        };
        return tab;
    }

    public ValueTask DisposeAsync() => Page.Context.DisposeAsync();
}
