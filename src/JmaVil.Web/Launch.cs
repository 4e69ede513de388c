using System.Net.Sockets;
using System.Reflection;
using JmaVil.Web.Configuration;
using JmaVil.Web.Hosting;
using JmaVil.Web.Hosting.CommandLine;

namespace JmaVil.Web;

/// <summary>Runs the server for the command line, and turns whatever stops the start into one line.</summary>
internal static class Launch
{
    public static async Task<int> RunAsync(Arguments arguments)
    {
        try
        {
            ServiceHosting.LeaveSystemFolder();
            await using var app = await Server.PrepareAsync(arguments);
            var output = app.Services.GetRequiredService<TextWriter>();
            var rejected = await app.Services.GetRequiredService<Importer>().ImportAsync(arguments.Imports, output);
            if (arguments.Export is { } folder)
            {
                await app.Services.GetRequiredService<Exporter>().ExportAsync(folder, output);
            }

            if (arguments.ExitsAfterImport && rejected > 0)
            {
                return Exit.Fail($"The import rejected {rejected:N0} of its files and members, as named above. All else is stored.");
            }

            if (arguments.ExitsAfterImport || arguments.Export is not null)
            {
                return 0;
            }

            await ListenAsync(app);
            await app.Services.GetRequiredService<WarmUp>().RunAsync();
            Banner.Print(app, output);
            return await app.WaitForStopAsync() is { } fault ? Exit.Fail(fault) : 0;
        }
        catch (ProblemException problem)
        {
            return Exit.Fail(problem.ForOperator);
        }
        catch (StartException exception)
        {
            return Exit.Fail(exception.Message);
        }
    }

    private static async Task ListenAsync(WebApplication app)
    {
        // Kestrel must be the main user of sockets. It is not with PostgreSQL or mail, or inside another program, such as the tests.
        var hasOtherClients = app.Services.GetRequiredService<Settings>().Postgres is not null
            || !string.IsNullOrWhiteSpace(app.Configuration["JmaVil:Smtp"]);
        if (!hasOtherClients && Assembly.GetEntryAssembly() == typeof(Launch).Assembly)
        {
            SocketEvents.CompleteInline();
        }

        try
        {
            await app.StartAsync();
        }
        catch (Exception exception)
            when (exception is IOException or SocketException or FormatException or InvalidOperationException or ArgumentException)
        {
            app.Services.GetRequiredService<IHostLifetime>().MarkFailure();

            // The background work has begun. Unless it is stopped in order, the host logs its end as a crash.
            await app.StopAsync();
            var cause = exception.GetBaseException().Message.ReplaceLineEndings(" ").TrimEnd('.');
            throw new StartException(
                $"Cannot listen on {app.Configuration["urls"]}: {cause}. Choose another with --urls http://HOST:PORT.");
        }
    }
}
