namespace Ludo;

/// <summary>
/// A reader cannot go on from where it is in a stream: it fell too far behind, or its id is from before a restart.
/// </summary>
/// <remarks>
/// Left uncaught, it is no failure: a request gets 410, server-sent events end with a <c>missed</c> event, and a
/// WebSocket closes with 4410.
/// </remarks>
/// <param name="message">Which stream, and which limit was passed.</param>
public sealed class MissedEventsException(string message) : Exception(message);
