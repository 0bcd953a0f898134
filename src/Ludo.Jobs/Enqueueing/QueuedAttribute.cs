namespace Ludo.Jobs;

/// <summary>How a job runs when it is queued. What is left out comes from the conf.</summary>
[AttributeUsage(AttributeTargets.Class)]
public sealed class QueuedAttribute : Attribute
{
    /// <summary>
    /// The queue's name: up to 64 lower-case letters, digits, <c>_</c> and <c>-</c>. The default is <c>default</c>.
    /// </summary>
    public string? Queue { get; set; }

    /// <summary>Within a queue, a lower number starts first. The default is 0.</summary>
    public int Priority { get; set; }

    /// <summary>
    /// How often it is tried again after its first failure. Unless it is set, <c>jobs.retries</c> says.
    /// </summary>
    public int Retries { get; set; } = -1;

    /// <summary>The wait before the first retry, such as <c>"10s"</c>. Each later one is twice as long.</summary>
    public string? RetryAfter { get; set; }

    /// <summary>The longest wait between retries. The default is an hour.</summary>
    public string? MaxRetryAfter { get; set; }

    /// <summary>
    /// How long one attempt may take, such as <c>"5mn"</c>, or <c>"never"</c>. Then its token is cancelled.
    /// </summary>
    public string? Timeout { get; set; }

    /// <summary>The exceptions, with those derived from them, after which it fails at once.</summary>
    public Type[] DoNotRetry { get; set; } = [];
}
