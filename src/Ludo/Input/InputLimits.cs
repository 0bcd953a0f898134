using Ludo.Configuration;
using Microsoft.Extensions.Configuration;

namespace Ludo;

/// <summary>How much a request may send. Each refusal names the conf key that sets the limit.</summary>
internal sealed class InputLimits(IConfiguration config, LudoEnvironment environment)
{
    public Limit Body { get; } =
        Size(CoreSettings.MaxBodySize, CoreSettings.MaxBodySize.Read(config), "The body is larger than");

    public Limit File { get; } =
        Size(CoreSettings.MaxFileSize, CoreSettings.MaxFileSize.Read(config), "A file is larger than");

    public Limit Multipart { get; } =
        Size(CoreSettings.MaxRequestSize, ReadMultipartSize(config), "The upload is larger than");

    public Limit Fields { get; } =
        Count(
            config,
            CoreSettings.MaxParams,
            "The request has more than {0} fields",
            StatusCodes.Status413PayloadTooLarge
        );

    public Limit Index { get; } =
        Count(config, CoreSettings.MaxListIndex, "A list goes past the index {0}", StatusCodes.Status400BadRequest);

    public Limit Items { get; } =
        Count(
            config,
            CoreSettings.MaxListIndex,
            "A list or an object has more than {0} items",
            StatusCodes.Status400BadRequest
        );

    public Limit JsonValues { get; } =
        Count(
            config,
            CoreSettings.MaxJsonValues,
            "The JSON fills more than {0} values",
            StatusCodes.Status413PayloadTooLarge
        );

    public Limit Depth { get; } =
        Count(config, CoreSettings.MaxDepth, "A value is nested more than {0} deep", StatusCodes.Status400BadRequest);

    /// <summary>Where uploads are kept while their request lasts.</summary>
    public string Folder { get; } =
        config["ludo.tmp"] is { Length: > 0 } folder ? Path.Combine(environment.RootPath, folder) : Path.GetTempPath();

    // By default, room for the largest file beside a large form.
    private static long ReadMultipartSize(IConfiguration config)
    {
        var largestFile = Math.Min(CoreSettings.MaxFileSize.Read(config), long.MaxValue / 2);
        return CoreSettings.MaxRequestSize.Read(config, largestFile + CoreSettings.MaxBodySize.Default);
    }

    private static Limit Size(Setting setting, long bytes, string cause) =>
        new(setting.Key, bytes, cause + " {0} bytes", StatusCodes.Status413PayloadTooLarge);

    private static Limit Count(IConfiguration config, Setting<int> setting, string cause, int status) =>
        new(setting.Key, setting.Read(config), cause, status);
}

/// <summary>One limit, and the error for a request that exceeds it.</summary>
internal sealed record Limit(string Key, long Value, string Cause, int Status)
{
    public void Check(long? amount)
    {
        if (amount > Value)
            throw Exceeded();
    }

    public BadHttpRequestException Exceeded() =>
        new(
            string.Format(System.Globalization.CultureInfo.InvariantCulture, Cause, Value)
                + $", which is the limit ({Key}).",
            Status
        );
}
