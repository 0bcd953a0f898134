using System.Text.Json;

namespace Ludo.Jobs;

/// <summary>The column <c>errors</c>: a job's latest errors as JSON, oldest first.</summary>
internal static class JobErrors
{
    private const int MaxCount = 10;
    private const int MaxMessageLength = 2000;
    private const int MaxStackLength = 8000;

    public static List<JobError> Read(string? json) =>
        json is null ? [] : JsonSerializer.Deserialize<List<JobError>>(json, JsonSerializerOptions.Web) ?? [];

    public static string Append(string? json, DateTimeOffset at, string message, string? stackTrace = null)
    {
        var error = new JobError
        {
            At = at,
            Message = Shorten(message, MaxMessageLength)!,
            StackTrace = Shorten(stackTrace, MaxStackLength),
        };
        return JsonSerializer.Serialize(Read(json).Append(error).TakeLast(MaxCount), JsonSerializerOptions.Web);
    }

    public static string Describe(Exception failure) => $"{failure.GetType().Name}: {failure.Message}";

    private static string? Shorten(string? text, int length) => text?.Length > length ? $"{text[..length]}…" : text;
}
