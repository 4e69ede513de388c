using System.Text;

namespace JmaVil.Web.Hosting.CommandLine;

/// <summary>Lets a Windows console show any file's name, whatever its code page.</summary>
internal static class Terminal
{
    /// <summary>UTF-16 goes to the console as it is. UTF-8 would change the code page, and leave it so for the user's shell.</summary>
    public static void UseUnicode()
    {
        if (OperatingSystem.IsWindows() && Environment.UserInteractive && !Console.IsOutputRedirected && !Console.IsErrorRedirected)
        {
            Console.OutputEncoding = Encoding.Unicode;
        }
    }
}
