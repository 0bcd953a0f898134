namespace Ludo;

/// <summary>
/// Ends an action that writes its own response to HEAD. It is no failure, and the connection stays usable.
/// </summary>
internal sealed class HeadResponseSentException()
    : OperationCanceledException("The response to a HEAD request is complete.");
