using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Microsoft.Extensions.Logging;

namespace Ludo.Memcached;

/// <summary>One application's entries on one server.</summary>
/// <remarks>
/// memcached cannot delete by prefix. So each key holds a generation, a random name that the server itself keeps, and
/// clearing replaces that. Every command is sent behind a read of the generation, in the same exchange, and is sent
/// again if the one that it used is out of date.
/// </remarks>
internal sealed class Server : IDisposable
{
    private const int GenerationLength = 12;

    private readonly Address address;
    private readonly StoreSettings settings;
    private readonly Outage outage;
    private readonly Lock gate = new();
    private readonly string generationKey;
    private readonly string readGeneration;
    private volatile Connection? connection;
    private volatile Generation? generation;
    private bool isDisposed;

    public Server(Address address, StoreSettings settings, ILogger logger)
    {
        this.address = address;
        this.settings = settings;
        generationKey = settings.Prefix + "generation";
        readGeneration = "get " + generationKey;
        outage = new Outage($"memcached at {address}", () => LoadGeneration(Open()), logger);
    }

    /// <summary>The entry or null for each key, or null if the server is down.</summary>
    public Task<byte[]?[]?> Get(string[] keys) =>
        TryRun(async open =>
        {
            for (var known = generation; ; known = null)
            {
                known ??= await LoadGeneration(open);
                var reply = await open.Send($"{readGeneration} {known.Prefix}{string.Join(known.Separator, keys)}");
                if (!IsCurrent(known, reply))
                    continue;

                // Values come in the order asked for, without those that are missing.
                var entries = new byte[]?[keys.Length];
                var valueIndex = 1; // The first value is the generation.
                for (var keyIndex = 0; keyIndex < keys.Length && valueIndex < reply.Values.Count; keyIndex++)
                {
                    if (known.IsKey(reply.Values[valueIndex].Key, keys[keyIndex]))
                        entries[keyIndex] = reply.Values[valueIndex++].Data;
                }

                return entries;
            }
        });

    /// <summary>Sends a command about one key, and returns the reply's line, or null if the server is down.</summary>
    public Task<string?> Change(string verb, string key, string arguments = "", byte[]? data = null) =>
        TryRun(async open =>
        {
            for (var known = generation; ; known = null)
            {
                known ??= await LoadGeneration(open);
                var replies = await Task.WhenAll(
                    open.Send(readGeneration),
                    open.Send($"{verb} {known.Prefix}{key}{arguments}", data)
                );
                if (IsCurrent(known, replies[0]))
                    return replies[1].Line;
            }
        });

    public async Task<bool> Clear() => await TryRun(async open => (await NewGeneration(open, "set")).Line) == "STORED";

    public void Dispose()
    {
        outage.Dispose();
        lock (gate)
            isDisposed = true;
        connection?.Dispose();
    }

    private static Reply EnsureComplete(Reply reply) =>
        reply.Line == "END" ? reply : throw new IOException($"It replied '{reply.Line}'.");

    private bool IsCurrent(Generation known, Reply reply) =>
        EnsureComplete(reply).Values is [var (key, name), ..]
        && key == generationKey
        && name.AsSpan().SequenceEqual(known.Name);

    private async Task<T?> TryRun<T>(Func<Connection, Task<T>> exchange)
        where T : class
    {
        if (outage.IsActive)
            return null;
        try
        {
            return await exchange(Open());
        }
        catch (IOException failure)
        {
            outage.Begin(failure);
            return null;
        }
    }

    // A connection that the server closed while it was idle is not an outage.
    private Connection Open()
    {
        if (connection is { IsBroken: false } open)
            return open;
        lock (gate)
        {
            if (isDisposed)
                throw new IOException("The application has stopped.");
            if (connection is { IsBroken: false } other)
                return other;

            connection = new Connection(address, settings.Timeout);
            return connection;
        }
    }

    private async Task<Generation> LoadGeneration(Connection open)
    {
        var replies = await Task.WhenAll(NewGeneration(open, "add"), open.Send(readGeneration));
        if (
            EnsureComplete(replies[1]).Values is not [{ Data: { Length: GenerationLength } name }]
            || !name.All(code => char.IsAsciiHexDigit((char)code))
        )
            throw new IOException($"It does not store the key {generationKey}. It replied '{replies[0].Line}'.");

        var loaded = new Generation(name, $"{settings.Prefix}{Encoding.ASCII.GetString(name)}:");
        generation = loaded;
        return loaded;
    }

    private Task<Reply> NewGeneration(Connection open, string verb) =>
        open.Send(
            string.Create(CultureInfo.InvariantCulture, $"{verb} {generationKey} 0 0 {GenerationLength}"),
            Encoding.ASCII.GetBytes(RandomNumberGenerator.GetHexString(GenerationLength))
        );

    private sealed record Generation(byte[] Name, string Prefix)
    {
        public string Separator { get; } = " " + Prefix;

        public bool IsKey(string stored, string key) =>
            stored.Length == Prefix.Length + key.Length && stored.EndsWith(key, StringComparison.Ordinal);
    }
}
