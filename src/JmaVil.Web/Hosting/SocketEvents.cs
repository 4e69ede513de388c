namespace JmaVil.Web.Hosting;

/// <summary>Spares each request one hand-over between threads.</summary>
internal static class SocketEvents
{
    private const string Switch = "DOTNET_SYSTEM_NET_SOCKETS_INLINE_COMPLETIONS";

    /// <summary>
    /// Has the runtime's polling threads finish socket operations themselves. Kestrel still runs requests on the thread pool, but
    /// any other user of sockets, such as Npgsql, would go on working there and hold up every connection.
    /// The runtime reads the switch from the environment alone, when the first socket opens.
    /// </summary>
    public static void CompleteInline() => Environment.SetEnvironmentVariable(Switch, Environment.GetEnvironmentVariable(Switch) ?? "1");
}
