using System.Text.Json.Serialization;

/// <summary>How a page hears the room.</summary>
public enum Transport
{
    Refresh,
    Polling,
    Events,
    Socket,
}

/// <summary>Something that happened in the room. <see cref="Kind"/> is join, say or leave.</summary>
public sealed record Line(string Kind, string User, string Text);

/// <summary>The one room, which is an event stream.</summary>
public sealed class Room(IStreams streams)
{
    private const int LongestName = 24;
    private const int LongestText = 500;

    public IEventStream<Line> Lines { get; } = streams.Get<Line>("room");

    public static bool IsName(string user) => user.Trim().Length > 0 && user.Length <= LongestName;

    public static bool IsMessage(string text) => text.Trim().Length > 0 && text.Length <= LongestText;

    public ValueTask<IReadOnlyList<StreamEvent<Line>>> History() => Lines.Archive(50);

    public async Task Join(string user) => await Lines.Publish(new Line("join", user, "joined"));

    public async Task Say(string user, string text) => await Lines.Publish(new Line("say", user, text));

    public async Task Leave(string user) => await Lines.Publish(new Line("leave", user, "left"));
}

public sealed class ChatModule : Module
{
    public override IEnumerable<Binding> Bindings(LudoEnvironment environment, IConfiguration config) =>
        [Bind<Room>().ToSelf().In(ServiceLifetime.Singleton)];
}

[JsonSerializable(typeof(IReadOnlyList<StreamEvent<Line>>))]
public sealed partial class ChatJson : JsonSerializerContext;
