using System.Diagnostics;
using JmaVil.Web.Configuration;
using Microsoft.Extensions.Hosting.WindowsServices;
using Microsoft.Extensions.Logging.EventLog;

namespace JmaVil.Web.Hosting;

/// <summary>What differs when systemd or Windows' service manager has started the server. Elsewhere none of it has any effect.</summary>
internal static class ServiceHosting
{
    /// <summary>The name of the Windows service, of its folder in ProgramData, and of its source in the event log.</summary>
    private const string Name = "JmaVil";

    /// <summary>Windows' ERROR_PROCESS_ABORTED, which the event log shows as "The process terminated unexpectedly".</summary>
    private const int FailureCode = 1067;

    private static bool hasMarkedFailure;

    public static void AddServiceLifetimes(this IServiceCollection services)
    {
        services.AddSystemd();
        if (WindowsServiceHelpers.IsWindowsService())
        {
            services.AddWindowsService(service => service.ServiceName = Name);
            services.Configure<EventLogSettings>(NameSource);
        }
    }

    /// <summary>A Windows service starts in System32, where appsettings.json would be looked for and the data would land.</summary>
    public static void LeaveSystemFolder()
    {
        if (!WindowsServiceHelpers.IsWindowsService())
        {
            return;
        }

        var folder = Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.CommonApplicationData), Name);
        try
        {
            Environment.CurrentDirectory = Directory.CreateDirectory(folder).FullName;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new StartException($"Cannot work in {folder}: {exception.Message.TrimEnd('.')}. Let the service's account modify it.");
        }
    }

    /// <summary>
    /// Has Windows' service manager treat the coming stop as a failure, and restart the service. It ignores the process's exit code,
    /// and reads only the one that the service reports as its host stops.
    /// </summary>
    public static void MarkFailure(this IHostLifetime lifetime)
    {
        if (OperatingSystem.IsWindows() && lifetime is WindowsServiceLifetime service)
        {
            service.ExitCode = FailureCode;
            hasMarkedFailure = true;
        }
    }

    /// <summary>A Windows service has no console to say why it failed.</summary>
    public static void ReportFailure(string reason)
    {
        if (!OperatingSystem.IsWindows() || !WindowsServiceHelpers.IsWindowsService())
        {
            return;
        }

        EventLog.WriteEntry(Name, reason, EventLogEntryType.Error);
        if (!hasMarkedFailure)
        {
            StartAndFail();
        }
    }

    /// <summary>
    /// The service manager restarts only a service that has started. So when the server fails before it has a running host, as when
    /// its database is not up yet, an empty host starts and fails in its place.
    /// </summary>
    private static void StartAndFail()
    {
        var builder = Host.CreateEmptyApplicationBuilder(settings: null);
        builder.Services.AddServiceLifetimes();
        using var host = builder.Build();
        host.Start();
        host.Services.GetRequiredService<IHostLifetime>().MarkFailure();
        host.StopAsync().GetAwaiter().GetResult();
    }

    private static void NameSource(EventLogSettings log)
    {
        if (OperatingSystem.IsWindows())
        {
            log.SourceName = Name;
        }
    }
}
