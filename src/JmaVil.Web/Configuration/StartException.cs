namespace JmaVil.Web.Configuration;

/// <summary>The server cannot start. The message is the one line that the operator sees.</summary>
internal sealed class StartException(string reason) : Exception(reason);
