using System.Text.Json;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.Options;

namespace Ludo;

/// <summary>The application's JSON options. They are built when they are first used, which takes a while.</summary>
internal sealed class JsonSettings(IOptions<JsonOptions> configured)
{
    /// <summary>The options that Minimal APIs use too, so that <c>ConfigureHttpJsonOptions</c> applies.</summary>
    public JsonSerializerOptions Options => field ??= ReadOnly(configured.Value.SerializerOptions);

    public BufferedJsonWriter Writer => field ??= new BufferedJsonWriter(Options);

    public JsonBinding Binding => field ??= new JsonBinding(Options);

    // Contracts are cached only once the options cannot change.
    private static JsonSerializerOptions ReadOnly(JsonSerializerOptions options)
    {
        options.MakeReadOnly();
        return options;
    }
}
