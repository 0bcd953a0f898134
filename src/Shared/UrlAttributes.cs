#if NETSTANDARD
namespace Ludo.Compiler;

#else
namespace Ludo;

#endif

/// <summary>The HTML attributes whose value is a URL.</summary>
internal static class UrlAttributes
{
    public static bool Contains(string lowerCaseName) =>
        lowerCaseName
            is "action"
                or "background"
                or "cite"
                or "codebase"
                or "data"
                or "formaction"
                or "href"
                or "icon"
                or "longdesc"
                or "manifest"
                or "ping"
                or "poster"
                or "src"
                or "xlink:href";
}
