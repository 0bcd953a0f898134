using System.Diagnostics;
using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;

namespace Ludo.Dev;

/// <summary>
/// Finds the file and line of a stack frame. The runtime does not know them for a patched method, so the patch's
/// symbols are read.
/// </summary>
internal sealed class FrameLocations(Assembly? application = null, CodePatch? patch = null)
{
    public (string Path, int Line, int Column)? Of(StackFrame frame)
    {
        if (patch is not null && frame.GetMethod() is { } method && method.Module.Assembly == application)
        {
            using var symbols = MetadataReaderProvider.FromPortablePdbImage([.. patch.Symbols]);
            var reader = symbols.GetMetadataReader();

            // A patch has one row for each of its methods, in the order of its map.
            var methodRows = reader
                .GetEditAndContinueMapEntries()
                .Where(entry => entry.Kind == HandleKind.MethodDebugInformation)
                .Select(MetadataTokens.GetRowNumber)
                .ToList();
            var row = methodRows.IndexOf(method.MetadataToken & 0xFFFFFF) + 1;
            if (row > 0)
            {
                var points = reader
                    .GetMethodDebugInformation(MetadataTokens.MethodDebugInformationHandle(row))
                    .GetSequencePoints();
                var found = points.LastOrDefault(point => !point.IsHidden && point.Offset <= frame.GetILOffset());
                if (found.StartLine <= 0)
                    return null;

                return (reader.GetString(reader.GetDocument(found.Document).Name), found.StartLine, found.StartColumn);
            }
        }

        return frame.GetFileName() is { } path && frame.GetFileLineNumber() > 0
            ? (path, frame.GetFileLineNumber(), frame.GetFileColumnNumber())
            : null;
    }
}
