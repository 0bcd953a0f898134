using System.Buffers;

namespace Ludo;

/// <summary>Finds where values start and end, in JSON that is known to be valid.</summary>
/// <remarks>A document of .NET would take twelve bytes for each token, whether or not the action wants it.</remarks>
internal static class JsonScanner
{
    private static readonly SearchValues<byte> AfterLiteral = SearchValues.Create(",]}/ \t\r\n"u8);

    /// <summary>The next value, name or closing bracket, past any blanks, separators and comments.</summary>
    public static int NextToken(ReadOnlySpan<byte> json, int position)
    {
        while (true)
        {
            if (json[position] == '/')
                position = EndOfComment(json, position);
            else if (json[position] is <= (byte)' ' or (byte)',' or (byte)':')
                position++;
            else
                return position;
        }
    }

    /// <summary>The position after the value that starts at another, inside an object or an array.</summary>
    public static int EndOfValue(ReadOnlySpan<byte> json, int start) =>
        (char)json[start] switch
        {
            '"' => EndOfString(json, start),
            '{' or '[' => EndOfContainer(json, start),
            _ => start + json[start..].IndexOfAny(AfterLiteral),
        };

    private static int EndOfContainer(ReadOnlySpan<byte> json, int position)
    {
        var depth = 0;
        do
        {
            var next = (char)json[position];
            if (next is '{' or '[')
                depth++;
            else if (next is '}' or ']')
                depth--;
            position = next switch
            {
                '"' => EndOfString(json, position),
                '/' => EndOfComment(json, position),
                _ => position + 1,
            };
        } while (depth > 0);

        return position;
    }

    private static int EndOfString(ReadOnlySpan<byte> json, int start)
    {
        var position = start + 1;
        while (true)
        {
            position += json[position..].IndexOfAny((byte)'"', (byte)'\\');
            if (json[position] == '"')
                return position + 1;
            position += 2;
        }
    }

    private static int EndOfComment(ReadOnlySpan<byte> json, int start)
    {
        var text = json[(start + 2)..];
        var length = json[start + 1] == '*' ? text.IndexOf("*/"u8) + 2 : text.IndexOfAny((byte)'\r', (byte)'\n');
        return start + 2 + length;
    }
}
