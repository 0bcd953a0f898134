using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Ludo.Dev;

/// <summary>A stack frame in one of the application's own files, whose path is relative to its folder.</summary>
internal sealed partial record AppFrame(string File, int Line, int Column, string Method)
{
    public bool IsTemplate =>
        File.StartsWith("app/views/", StringComparison.Ordinal) && !File.EndsWith(".cs", StringComparison.Ordinal);

    /// <summary>Null for a frame of the framework, a library or generated code.</summary>
    public static AppFrame? Of(StackFrame frame, FrameLocations locations, string folder)
    {
        if (
            locations.Of(frame) is not var (path, line, column)
            || frame.GetMethod() is not { DeclaringType: { } type } method
        )
            return null;
        var file = Path.GetRelativePath(folder, path).Replace('\\', '/');
        if (file.Split('/') is [".." or "obj", ..] || Path.IsPathRooted(file))
            return null;

        // An async method or a lambda is compiled under a name such as <Show>d__1.
        var original = OriginalName().Match($"{type.Name} {method.Name}");
        while (type is { Name: ['<', ..], DeclaringType: { } outer })
            type = outer;
        var name = original.Success ? original.Groups[1].Value : method.Name;
        var result = new AppFrame(file, line, column, $"{type.Name}.{name}");
        return result.IsTemplate ? result with { Method = "" } : result;
    }

    [GeneratedRegex(@"<([^<>]+)>")]
    private static partial Regex OriginalName();
}
