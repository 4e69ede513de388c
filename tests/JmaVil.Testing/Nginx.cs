namespace JmaVil.Testing;

/// <summary>A real nginx on a loopback port.</summary>
internal sealed class Nginx : Api, IDisposable
{
    private static readonly string[] TemporaryKinds = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];

    private readonly Scratch scratch;
    private readonly Child child;

    private Nginx(Scratch scratch, Child child, Uri address)
        : base(address) => (this.scratch, this.child) = (scratch, child);

    public string Log => child.Output;

    /// <summary>
    /// Serves a server under <c>/radar/</c>, as the docs show it. That server must trust 127.0.0.1 in
    /// <c>JmaVil:TrustedProxies</c>, or have its <c>JmaVil:PublicBaseUrl</c> set.
    /// </summary>
    public static Task<Nginx> UnderPrefixAsync(Api server) => StartAsync("/radar/", (listen, _) => $$"""
        server {
            listen {{listen}};
            location /radar/ {
                proxy_pass {{server.Url}}/;
                proxy_http_version 1.1;
                proxy_set_header X-Forwarded-Proto $scheme;
                proxy_set_header X-Forwarded-Host $http_host;
                proxy_set_header X-Forwarded-Prefix /radar;
            }
        }
        """);

    /// <summary>With docker/nginx.conf, but for its addresses and its cache's folder, and after any directives given.</summary>
    public static Task<Nginx> AsShippedAsync(string servers, string nameServer = "127.0.0.1", string before = "") =>
        StartAsync("/", (listen, folder) => before + File.ReadAllText(Path.Combine(Needs.Repository, "docker/nginx.conf"))
            .Replace("127.0.0.11", nameServer, StringComparison.Ordinal)
            .Replace("servers:8080", servers, StringComparison.Ordinal)
            .Replace("listen 8080", $"listen {listen}", StringComparison.Ordinal)
            .Replace("/var/cache/nginx", folder, StringComparison.Ordinal));

    /// <summary>Takes the content of the <c>http</c> block, made from the address to listen on and a folder to write in.</summary>
    public static async Task<Nginx> StartAsync(string basePath, Func<string, string, string> configure, int workers = 1)
    {
        var program = Needs.Program("nginx", "/usr/sbin");
        var (scratch, port) = (new Scratch(), Loopback.FreePort());
        var configuration = scratch.Write("nginx.conf", $$"""
            daemon off;
            {{(Environment.IsPrivilegedProcess ? "user root;" : "")}}
            worker_processes {{workers}};
            pid {{scratch["nginx.pid"]}};
            error_log stderr;
            events {}
            http {
                access_log off;
                {{string.Concat(TemporaryKinds.Select(kind => $"{kind}_temp_path {scratch[kind]}; "))}}
                {{configure($"127.0.0.1:{port}", scratch.Path)}}
            }
            """);
        var nginx = new Nginx(
            scratch, new Child(program, ["-e", "stderr", "-p", scratch.Path, "-c", configuration]),
            new Uri($"http://127.0.0.1:{port}{basePath}"));
        await Soon.TrueAsync(() => nginx.child.HasExited || File.Exists(scratch["nginx.pid"]));
        Assert.False(nginx.child.HasExited, nginx.Log);
        return nginx;
    }

    public new void Dispose()
    {
        base.Dispose();
        child.Dispose();
        scratch.Dispose();
    }
}
