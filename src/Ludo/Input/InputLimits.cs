using Microsoft.Extensions.Configuration;

namespace Ludo;

/// <summary>How much a request may send. Each refusal names the conf key that sets the limit.</summary>
internal sealed class InputLimits(IConfiguration config, LudoEnvironment environment)
{
    private const long Gibibyte = 1L << 30;

    public Limit Body { get; } = Size(config, "http.maxBodySize", 30_000_000, "The body is larger than");

    public Limit File { get; } = Size(config, "upload.maxFileSize", Gibibyte, "A file is larger than");

    /// <summary>By default, room for the largest file beside a large form.</summary>
    public Limit Multipart { get; } = Size(
        config, "upload.maxRequestSize", Math.Min(config.GetSize("upload.maxFileSize", Gibibyte), long.MaxValue / 2) + 30_000_000, "The upload is larger than");

    public Limit Fields { get; } = Count(config, "http.maxParams", 10_000, "The request has more than {0} fields", StatusCodes.Status413PayloadTooLarge);

    public Limit Index { get; } = Count(config, "http.maxListIndex", 10_000, "A list goes past the index {0}", StatusCodes.Status400BadRequest);

    public Limit Depth { get; } = Count(config, "http.maxDepth", 32, "A value is nested more than {0} deep", StatusCodes.Status400BadRequest, most: 256);

    /// <summary>Where uploads are kept while their request lasts.</summary>
    public string Folder { get; } = config["ludo.tmp"] is { Length: > 0 } folder ? Path.Combine(environment.RootPath, folder) : Path.GetTempPath();

    private static Limit Size(IConfiguration config, string key, long defaultValue, string cause) =>
        new(key, config.GetSize(key, defaultValue), cause + " {0} bytes", StatusCodes.Status413PayloadTooLarge);

    private static Limit Count(IConfiguration config, string key, int defaultValue, string cause, int status, int most = int.MaxValue) =>
        config.GetNumber(key, defaultValue) is > 0 and var count && count <= most
            ? new(key, count, cause, status)
            : throw config.Invalid(key, $"It must be from 1 to {most}.");
}

/// <summary>One limit, and the refusal of a request that passes it.</summary>
internal sealed record Limit(string Key, long Value, string Cause, int Status)
{
    public void Check(long? amount)
    {
        if (amount > Value) throw Passed();
    }

    public BadHttpRequestException Passed() =>
        new(string.Format(System.Globalization.CultureInfo.InvariantCulture, Cause, Value) + $", which is the limit ({Key}).", Status);
}
