namespace Ludo.Data.Dialects;

/// <summary>The limits of a pool of connections.</summary>
/// <param name="MaxSize">The most connections that it opens.</param>
/// <param name="MinSize">The fewest that it keeps.</param>
/// <param name="Timeout">How long a request waits for one.</param>
public sealed record PoolSettings(int MaxSize, int MinSize, TimeSpan Timeout);
