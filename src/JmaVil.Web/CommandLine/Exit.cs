namespace JmaVil.Web.CommandLine;

/// <summary>How the program ends when it cannot do what it was asked.</summary>
internal static class Exit
{
    public static int Fail(string reason)
    {
        Console.Error.WriteLine($"jmavil: {UserText.Escape(reason, maxLength: 1000)}");
        return 1;
    }
}
