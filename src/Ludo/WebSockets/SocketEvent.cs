namespace Ludo;

/// <summary>
/// Something that came in on a WebSocket: a <see cref="TextFrame"/>, a <see cref="BinaryFrame"/> or
/// <see cref="SocketClosed"/>.
/// </summary>
public abstract record SocketEvent;

/// <summary>A whole text message, however many fragments it came in.</summary>
/// <param name="Text">The message.</param>
public sealed record TextFrame(string Text) : SocketEvent;

/// <summary>A whole binary message, however many fragments it came in.</summary>
/// <param name="Bytes">The message, which the action may keep.</param>
public sealed record BinaryFrame(byte[] Bytes) : SocketEvent;

/// <summary>The last event of a socket, whichever side closed it.</summary>
/// <param name="Status">
/// The close code: 1000 is normal or none given, 1001 is going away, and 1006 is a lost connection.
/// </param>
/// <param name="Reason">The text that came with it.</param>
public sealed record SocketClosed(int Status, string Reason) : SocketEvent;

/// <summary>Adds the matchers of socket events to <see cref="Matcher"/>.</summary>
public static class SocketMatchers
{
    extension(Matcher)
    {
        /// <summary>The text of a text message.</summary>
        public static Matcher<SocketEvent, string> TextFrame =>
            new(static found => found is TextFrame frame ? Option.Some(frame.Text) : default);

        /// <summary>The bytes of a binary message.</summary>
        public static Matcher<SocketEvent, byte[]> BinaryFrame =>
            new(static found => found is BinaryFrame frame ? Option.Some(frame.Bytes) : default);

        /// <summary>The closing of the socket.</summary>
        public static Matcher<SocketEvent, SocketClosed> SocketClosed =>
            new(static found => found is SocketClosed closed ? Option.Some(closed) : default);
    }
}
