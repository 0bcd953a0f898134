namespace Ludo;

/// <summary>Marks a request that the client sent as a POST, and that routing has given another method.</summary>
internal sealed class OverriddenPost
{
    private static readonly OverriddenPost Marker = new();

    public static void Mark(HttpContext http) => http.Features.Set(Marker);

    public static bool IsMarked(HttpContext http) => http.Feature<OverriddenPost>() is not null;
}
