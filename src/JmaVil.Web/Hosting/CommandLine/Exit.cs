namespace JmaVil.Web.Hosting.CommandLine;

/// <summary>How the program ends when it cannot do what it was asked.</summary>
internal static class Exit
{
    public static int Fail(string reason)
    {
        var line = UserText.Escape(reason, maxLength: 1000);
        Console.Error.WriteLine($"jmavil: {line}");
        ServiceHosting.ReportFailure(line);
        return 1;
    }
}
