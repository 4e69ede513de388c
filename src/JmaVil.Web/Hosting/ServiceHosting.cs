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

    /// <summary>A Windows service has no console to say why it did not start.</summary>
    public static void ReportFailure(string reason)
    {
        if (OperatingSystem.IsWindows() && WindowsServiceHelpers.IsWindowsService())
        {
            EventLog.WriteEntry(Name, reason, EventLogEntryType.Error);
        }
    }

    private static void NameSource(EventLogSettings log)
    {
        if (OperatingSystem.IsWindows())
        {
            log.SourceName = Name;
        }
    }
}
