namespace JmaVil.Tests.Browser;

/// <summary>
/// A server and a viewer that tests use one after another. Starting MapLibre with WebGL in software takes seconds, which is more
/// than most tests take. Between tests the archive is emptied, and the page is put to sleep with its first state.
/// The classes that use one are in a collection of this name. They run in turn, and so need no second viewer.
/// </summary>
internal sealed class Stage(TestServer server, bool isSharp) : IAsyncDisposable
{
    private const string SetHidden = """
        const setHidden = (value) => {
          Object.defineProperty(document, "hidden", { value, configurable: true });
          document.dispatchEvent(new Event("visibilitychange"));
        };
        """;

    public TestServer Server => server;

    public bool IsSharp => isSharp;

    /// <summary>Null until a test has opened the viewer.</summary>
    public Tab? Viewer { get; set; }

    public Task WakeAsync(string url) => Viewer.Page.EvaluateAsync($$"""
        (url) => {
          {{SetHidden}}
          history.replaceState(null, "", url);
          dispatchEvent(new HashChangeEvent("hashchange", { newURL: url }));
          setHidden(false);
        }
        """, url);

    public async Task ClearAsync()
    {
        if (Viewer is not null)
        {
            await Viewer.Page.UnrouteAllAsync();
            await Viewer.Page.EvaluateAsync($$"""
                async () => {
                  {{SetHidden}}
                  setHidden(true);
                  const { firstState, update } = await import("./viewer/state.js");
                  update(firstState);
                  document.querySelector(":popover-open")?.hidePopover();
                  document.querySelector("dialog").close();
                  document.querySelector("#notice").replaceChildren();
                  document.querySelector("#notice").hidden = true;
                  document.querySelectorAll("form").forEach((form) => form.reset());
                  document.activeElement.blur();
                }
                """);
        }

        foreach (var product in (await server.GetAsync("v1/products"))["products"].Each<string>("id"))
        {
            foreach (var time in (await server.GetAsync($"v1/{product}/frames?limit=10000"))["frames"].Each<string>("time"))
            {
                (await server.WriteAsync(HttpMethod.Delete, $"v1/{product}/frames/{time}")).EnsureSuccessStatusCode();
            }
        }

        Viewer?.Errors.Clear();
        Viewer?.Requests.Clear();
    }

    public async ValueTask DisposeAsync()
    {
        await (Viewer?.DisposeAsync() ?? default);
        await server.DisposeAsync();
    }
}
