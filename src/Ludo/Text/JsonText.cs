using System.ComponentModel;
using System.Text.Json;
using Microsoft.AspNetCore.Http.Json;

namespace Ludo.CompilerServices;

/// <summary>
/// The result of <c>.Json()</c>. The page serialises it, since the page knows the application's JSON options.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class JsonText
{
    internal static readonly JsonSerializerOptions DefaultOptions = new JsonOptions().SerializerOptions;

    private readonly object? value;
    private readonly Type type;

    internal JsonText(object? value, Type type)
    {
        this.value = value;
        this.type = type;
    }

    /// <summary>The JSON, by the web defaults.</summary>
    public override string ToString() => Serialize(DefaultOptions);

    internal string Serialize(JsonSerializerOptions options)
    {
        // Reflection is consulted only by options that can no longer change.
        options.MakeReadOnly();
        return value is null ? "null" : JsonSerializer.Serialize(value, options.GetTypeInfo(type));
    }
}
