using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Ludo;

/// <summary>Finds JSON contracts in a way that is safe under trimming.</summary>
internal static class JsonContracts
{
    public static JsonTypeInfo<T> ContractOf<T>(this JsonSerializerOptions options) =>
        (JsonTypeInfo<T>)options.GetTypeInfo(typeof(T));
}
