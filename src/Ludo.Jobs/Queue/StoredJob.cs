using System.Text.Json;
using Ludo.CompilerServices;

namespace Ludo.Jobs;

/// <summary>A queued job, as it is stored in JSON in a row of <c>ludo_jobs</c> or in a Quartz trigger.</summary>
/// <param name="Format">The version of this record.</param>
/// <param name="Id">Stays the same over all attempts.</param>
/// <param name="Type">The full name of the job's class.</param>
/// <param name="Data">The job as JSON.</param>
/// <param name="Due">When it may run; for one that has failed permanently, when it did.</param>
/// <param name="Failures">How many attempts have failed.</param>
/// <param name="Reason">Why the last one did.</param>
internal sealed record StoredJob(
    int Format,
    Guid Id,
    string Type,
    string Data,
    DateTimeOffset Due,
    int Failures = 0,
    string? Reason = null
)
{
    public const int CurrentFormat = 1;

    // Not the application's options, which may change between storing and reading.
    // A missing argument is an error, never a zero.
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        IncludeFields = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new System.Text.Json.Serialization.JsonStringEnumConverter() },
    };

    public static StoredJob Of(JobDefinition definition, Job job, DateTimeOffset now)
    {
        var reason = "A property has no setter or constructor parameter.";
        try
        {
            var data = JsonSerializer.Serialize(job, definition.Type, Options);
            var stored = new StoredJob(CurrentFormat, Guid.CreateVersion7(now), definition.Name, data, now);
            if (JsonSerializer.Serialize(stored.Deserialize(definition), definition.Type, Options) == data)
                return stored;
        }
        catch (Exception exception)
            when (exception is JsonException or NotSupportedException or InvalidOperationException or ArgumentException)
        {
            reason = exception.Message;
        }

        throw new ArgumentException(
            $"{definition.Name} cannot be queued, as it does not round-trip through JSON. "
                + $"{reason} Give it plain values, such as ids.",
            nameof(job)
        );
    }

    public static StoredJob Parse(string json) =>
        JsonSerializer.Deserialize<StoredJob>(json, JsonSerializerOptions.Web)!;

    public Job Deserialize(JobDefinition definition) =>
        (Job)JsonSerializer.Deserialize(Data, definition.Type, Options)!;

    public string ToJson() => JsonSerializer.Serialize(this, JsonSerializerOptions.Web);
}
