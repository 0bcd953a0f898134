namespace Ludo;

/// <summary>Recognises a datetime-local input, which a browser empties if its value has an offset.</summary>
internal static class DateTimeInputs
{
    /// <summary>Whether the output ends where such an input's value, minimum or maximum begins.</summary>
    /// <remarks>The type is often a tag's argument, so only the output tells. No value has a bare quote.</remarks>
    public static bool IsAtValue(ReadOnlySpan<byte> output)
    {
        if (output is not [.. var before, (byte)'=', (byte)'"' or (byte)'\''])
            return false;
        var name = before[(before.LastIndexOfAny(" \t\r\n"u8) + 1)..];
        if (!name.SequenceEqual("value"u8) && !name.SequenceEqual("min"u8) && !name.SequenceEqual("max"u8))
            return false;

        var tag = before[(before.LastIndexOf((byte)'<') + 1)..];
        return tag.IndexOf("type=\"datetime-local\""u8) >= 0
            || tag.IndexOf("type='datetime-local'"u8) >= 0
            || tag.IndexOf(" type=datetime-local"u8) >= 0;
    }
}
