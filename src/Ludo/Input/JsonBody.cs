using System.Globalization;
using System.Text.Json;
using System.Text.Unicode;

namespace Ludo;

/// <summary>Checks the syntax of a JSON body, and keeps nothing of it.</summary>
internal static class JsonBody
{
    /// <summary>The body's value, or a refusal with the location of its first error.</summary>
    public static JsonInput Parse(ReadOnlyMemory<byte> utf8, InputLimits limits, JsonSerializerOptions options)
    {
        if (utf8.Span.StartsWith("\uFEFF"u8))
            utf8 = utf8[3..];
        if (!Utf8.IsValid(utf8.Span))
            throw Invalid("it is not UTF-8.");
        try
        {
            return new JsonInput(utf8[FindValue(utf8.Span, limits.Depth, options)], limits.Items);
        }
        catch (JsonException error)
        {
            var place = FormattableString.Invariant(
                $" at line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}"
            );
            throw Invalid(
                error.Message.Split([" LineNumber:", " Change the reader"], StringSplitOptions.None)[0],
                place
            );
        }
    }

    public static BadHttpRequestException Invalid(string cause, string place = "") =>
        new($"The body is not valid JSON{place}: {cause}");

    private static Range FindValue(ReadOnlySpan<byte> utf8, Limit depth, JsonSerializerOptions options)
    {
        var syntax = new JsonReaderOptions
        {
            MaxDepth = (int)depth.Value + 2,
            AllowTrailingCommas = options.AllowTrailingCommas,
            CommentHandling = options.ReadCommentHandling,
        };
        var reader = new Utf8JsonReader(utf8, syntax);
        long? start = null;
        var end = 0L;
        while (reader.Read())
        {
            depth.Check(reader.CurrentDepth);
            if (reader.ValueIsEscaped && HasHalfOfAPair(reader.ValueSpan))
                throw Invalid("a string has half of a surrogate pair.");
            start ??= reader.TokenStartIndex;
            end = reader.BytesConsumed;
        }

        return (int)(start ?? throw Invalid("it has no value."))..(int)end;
    }

    // The reader would notice only when it copies the string.
    private static bool HasHalfOfAPair(ReadOnlySpan<byte> escaped)
    {
        var wantsLow = false;
        while (escaped.IndexOf((byte)'\\') is >= 0 and var start)
        {
            var isCode = escaped[start + 1] == 'u';
            var code = isCode ? (char)ushort.Parse(escaped.Slice(start + 2, 4), NumberStyles.HexNumber, null) : ' ';
            if (char.IsLowSurrogate(code) != wantsLow || (wantsLow && start > 0))
                return true;
            wantsLow = char.IsHighSurrogate(code);
            escaped = escaped[(start + (isCode ? 6 : 2))..];
        }

        return wantsLow;
    }
}
