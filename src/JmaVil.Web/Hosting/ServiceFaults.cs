namespace JmaVil.Web.Hosting;

/// <summary>
/// Detects whether the host stopped because a background service failed. The host's shutdown looks the same as a requested one.
/// </summary>
internal static class ServiceFaults
{
    /// <summary>Waits until the host has stopped.</summary>
    /// <returns>Why, if it was for a fault. The program must then end with an error, so that its supervisor starts it again.</returns>
    public static async Task<string?> WaitForStopAsync(this IHost host)
    {
        var services = host.Services.GetServices<IHostedService>().OfType<BackgroundService>().ToList();
        var stopping = host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
        var lifetime = host.Services.GetRequiredService<IHostLifetime>();
        var shutdown = host.WaitForShutdownAsync();

        // A service that fails only while it is being stopped is not the cause. This callback is the later one, and so runs first.
        string? fault = null;
        await using var registration = stopping.Register(() =>
        {
            fault = services.Select(FaultOf).OfType<string>().FirstOrDefault();
            if (fault is not null)
            {
                lifetime.MarkFailure();
            }
        });
        await shutdown;
        return fault;
    }

    private static string? FaultOf(BackgroundService service) => service.ExecuteTask?.Exception?.GetBaseException() is { } exception
        ? $"The server stopped, because {service.GetType().Name} failed: {exception.Message}"
        : null;
}
