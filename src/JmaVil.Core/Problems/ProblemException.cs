namespace JmaVil.Core.Problems;

/// <summary>A failure whose message is written for the user: it names the value, the cause and the remedy.</summary>
internal sealed class ProblemException(ProblemCode code, string detail, Exception? cause = null) : Exception(detail, cause)
{
    public ProblemCode Code => code;

    /// <summary>With the cause underneath, which may name hosts and paths, and so is for the operator alone.</summary>
    public string ForOperator => InnerException is null ? Message : $"{Message} ({UserText.Escape(InnerException.Message)})";

    public static ProblemException InvalidParameter(string detail) => new(ProblemCode.InvalidParameter, detail);

    public static ProblemException InvalidBody(string detail) => new(ProblemCode.InvalidBody, detail);
}
