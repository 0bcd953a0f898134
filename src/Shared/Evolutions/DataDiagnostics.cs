using System.Globalization;

namespace Ludo.Data;

/// <summary>The ids of the diagnostics about data. Each has a row in docs/diagnostics.</summary>
internal static class DataDiagnostics
{
    public const string NoDatabase = "LUDO6001";
    public const string Unreachable = "LUDO6002";
    public const string BadContext = "LUDO6003";
    public const string Busy = "LUDO6004";
    public const string WaitsForItself = "LUDO6005";
    public const string Numbering = "LUDO6010";
    public const string FileName = "LUDO6011";
    public const string Marker = "LUDO6012";
    public const string Unclosed = "LUDO6013";
    public const string Ignored = "LUDO6014";
    public const string Encoding = "LUDO6015";
    public const string ScriptFailed = "LUDO6020";
    public const string Pending = "LUDO6021";
    public const string NeedsDowns = "LUDO6022";
    public const string Inconsistent = "LUDO6023";
    public const string Locked = "LUDO6024";
    public const string NewerFormat = "LUDO6025";
    public const string Usage = "LUDO6026";
    public const string NoFixtures = "LUDO6030";
    public const string BadFixture = "LUDO6031";
    public const string FixtureRejected = "LUDO6032";
    public const string NotCovered = "LUDO6040";
    public const string BadChoice = "LUDO6041";
    public const string BadModel = "LUDO6042";
    public const string NoDowns = "LUDO6043";
    public const string NotTranslated = "LUDO6044";

    /// <summary>The warning for a file that is not Unicode, or null if it is.</summary>
    public static LudoException? GuessedEncoding(byte[] bytes, string file)
    {
        if (bytes.Contains((byte)0) || System.Text.Unicode.Utf8.IsValid(bytes))
            return null;
        var line = TextDecoding.Decode(bytes).TakeWhile(char.IsAscii).Count(c => c == '\n') + 1;
        return new LudoException(
            Encoding,
            "This file is not UTF-8, and is read as Windows-1252. Save it as UTF-8.",
            file,
            line
        );
    }

    /// <summary>The line that reports a diagnostic as a warning.</summary>
    public static string AsWarning(this LudoException diagnostic)
    {
        var position = string.Create(CultureInfo.InvariantCulture, $"{diagnostic.Line},{diagnostic.Column}");
        return $"{diagnostic.File}({position}): warning {diagnostic.Id}: {diagnostic.Description}";
    }
}
