namespace JmaVil.Core.Places.Formats;

/// <summary>The errors that the readers of several formats share.</summary>
internal static class FileProblems
{
    public static ProblemException Unsupported(string format, string remedy) =>
        ProblemException.InvalidBody($"The body is {format}, which is not read. {remedy}")
            .WithReason("unsupportedFormat", ("format", format));

    public static ProblemException Damaged(string format, string cause) =>
        ProblemException.InvalidBody($"The {format} is damaged or cut short: {UserText.Escape(cause.TrimEnd('.'))}. " +
            "Save it again. To send a file with curl, write --data-binary @FILE.").WithReason("damagedFile", ("format", format));

    public static ProblemException Damaged(string format, Exception exception) =>
        Damaged(format, exception is OutOfMemoryException ? "it claims a size that it does not have" : exception.Message);

    public static ProblemException Encrypted(string format) =>
        ProblemException.InvalidBody($"The {format} has a password. Save a copy without one.").WithReason("encrypted", ("format", format));

    /// <summary>Runs a library's reader. Such readers report a malformed file by exceptions of any type.</summary>
    public static T Guard<T>(string format, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception) when (exception is not ProblemException)
        {
            throw Damaged(format, exception);
        }
    }
}
