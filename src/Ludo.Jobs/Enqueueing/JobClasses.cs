using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using Ludo.CompilerServices;
using Microsoft.Extensions.Configuration;

namespace Ludo.Jobs;

/// <summary>The application's job classes by the names that they are stored under, and their JSON.</summary>
internal sealed class JobClasses
{
    // Not the application's options, which may change between storing and reading.
    // A missing argument is an error, never a zero.
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        IncludeFields = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter() },
    };

    private readonly Dictionary<string, JobDefinition> byName;
    private readonly Dictionary<string, JobPolicy> policies;
    private readonly JobPolicy defaultPolicy;

    /// <exception cref="LudoException">An attribute is wrong, or two classes claim one name.</exception>
    public JobClasses(IEnumerable<JobDefinition> definitions, IConfiguration config)
    {
        var all = definitions.ToList();
        byName = all.ToDictionary(job => job.Name);
        policies = all.ToDictionary(job => job.Name, job => new JobPolicy(job, config));
        defaultPolicy = new JobPolicy(null, config);
        foreach (var job in all)
        {
            foreach (var former in job.Type.GetCustomAttributes<FormerNameAttribute>())
            {
                if (byName.TryAdd(former.Name, job))
                    continue;
                throw new LudoException(
                    JobsDiagnostics.BadQueueOptions,
                    $"{job.Name} cannot have the former name '{former.Name}', since {byName[former.Name].Name} "
                        + "has it. Remove one.",
                    job.File,
                    job.Line
                );
            }
        }
    }

    /// <summary>The queues that classes name.</summary>
    public IEnumerable<string> Queues =>
        policies.Values.Select(policy => policy.Queue).Append(QueueNames.Default).Distinct();

    /// <exception cref="ArgumentException">It would not come back as it is.</exception>
    public static string Serialize(JobDefinition definition, Job job)
    {
        var reason = "A property has no setter or constructor parameter.";
        try
        {
            var data = JsonSerializer.Serialize(job, definition.Type, Options);
            if (JsonSerializer.Serialize(Deserialize(definition, data), definition.Type, Options) == data)
                return data;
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

    public static Job Deserialize(JobDefinition definition, string data) =>
        (Job)JsonSerializer.Deserialize(data, definition.Type, Options)!;

    public JobDefinition? Find(string storedName) => byName.GetValueOrDefault(storedName);

    public JobPolicy PolicyOf(string storedName) => Find(storedName) is { } job ? policies[job.Name] : defaultPolicy;

    /// <summary>A name, and the other names of its class if it has one.</summary>
    public List<string> NamesLike(string storedName)
    {
        var job = Find(storedName);
        return job is null ? [storedName] : [.. byName.Where(entry => entry.Value == job).Select(entry => entry.Key)];
    }
}
