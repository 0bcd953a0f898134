using Microsoft.AspNetCore.WebUtilities;

namespace Ludo.Auth;

/// <summary>Makes the URL that a visitor is sent to.</summary>
internal static class ProviderUrl
{
    /// <summary>
    /// An endpoint with the protocol's values, of which null ones are left out, and the application's own.
    /// </summary>
    /// <exception cref="ArgumentException">The application names one of the protocol's.</exception>
    public static string Of(
        string endpoint,
        Dictionary<string, string?> values,
        IReadOnlyDictionary<string, string>? parameters = null
    )
    {
        foreach (var (name, value) in parameters?.AsEnumerable() ?? [])
        {
            if (!values.TryAdd(name, value))
                throw new ArgumentException(
                    $"Ludo writes the parameter {name} itself. Leave it out.",
                    nameof(parameters)
                );
        }

        return QueryHelpers.AddQueryString(endpoint, values);
    }
}
