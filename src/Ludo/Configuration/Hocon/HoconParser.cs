using System.Text.RegularExpressions;

namespace Ludo;

/// <summary>An <c>include</c> line.</summary>
/// <param name="Name">The file, as written.</param>
/// <param name="IsRequired">Whether a missing file is an error.</param>
/// <param name="Scope">The key of the object that it stands in.</param>
/// <param name="At">Where the name is.</param>
internal sealed record HoconInclude(string Name, bool IsRequired, IReadOnlyList<string> Scope, ConfLocation At);

/// <summary>Parses one HOCON file into values whose references are not yet resolved.</summary>
internal sealed partial class HoconParser
{
    private readonly HoconScanner scanner;
    private readonly Func<HoconInclude, IEnumerable<HoconObject>> include;
    private readonly IReadOnlyList<string> scope;

    // The key of the value being read. A list adds a part that no reference can name.
    private readonly List<string> path;

    private HoconParser(
        HoconScanner scanner,
        IReadOnlyList<string> scope,
        Func<HoconInclude, IEnumerable<HoconObject>> include
    )
    {
        this.scanner = scanner;
        this.scope = scope;
        this.include = include;
        path = [.. scope];
    }

    public static HoconObject Parse(
        HoconScanner scanner,
        IReadOnlyList<string> scope,
        Func<HoconInclude, IEnumerable<HoconObject>> include
    )
    {
        var parser = new HoconParser(scanner, scope, include);
        scanner.SkipLines();
        var root = parser.ReadObject(braced: scanner.Next == '{');
        scanner.SkipLines();
        return scanner.AtEnd
            ? root
            : throw scanner.Error("This comes after the } that ends the file's settings. Move it inside the braces.");
    }

    /// <summary>Why a file is not HOCON, or null if it is.</summary>
    public static LudoException? FirstError(ConfFile file)
    {
        try
        {
            Parse(new HoconScanner(file, ""), [], _ => []);
            return null;
        }
        catch (LudoException error)
        {
            return error;
        }
    }

    private HoconObject ReadObject(bool braced)
    {
        var read = new HoconObject(scanner.Location);
        if (braced)
            scanner.Position++;
        while (true)
        {
            scanner.SkipLines();
            if (scanner.AtEnd)
                return braced ? throw scanner.Error("This { is never closed. Add its }.", read.At) : read;
            if (braced && scanner.Take("}"))
                return read;
            if (scanner.Next is '}' or ']')
                throw scanner.Error($"This {scanner.Next} closes nothing. Remove it, or add what it should close.");
            if (ReadInclude() is { } line)
                foreach (var included in include(line))
                    read.Merge(included);
            else
                ReadField(read);
            scanner.SkipLines();
            scanner.Take(",");
        }
    }

    private HoconInclude? ReadInclude()
    {
        var start = scanner.Position;
        if (scanner.Take("include"))
        {
            scanner.SkipLines();
            var required = TakeOpening("required(");
            var qualified = TakeOpening("file(") || TakeOpening("classpath(");
            if (scanner.LookingAt("url("))
                throw scanner.Error(
                    "Settings are never fetched from a URL. Save the file in conf/ and include it by name."
                );
            if (scanner.Next == '"')
            {
                var at = scanner.Location;
                var name = scanner.ReadQuoted();
                for (var open = (required ? 1 : 0) + (qualified ? 1 : 0); open > 0; open--)
                {
                    var end = scanner.Location;
                    scanner.SkipLines();
                    if (!scanner.Take(")"))
                        throw scanner.Error("This include lacks a closing bracket. Add ).", end);
                }

                return new HoconInclude(name, required, [.. path], at);
            }
        }

        scanner.Position = start;
        return null;
    }

    private bool TakeOpening(string opening)
    {
        var taken = scanner.Take(opening);
        scanner.SkipLines();
        return taken;
    }

    private void ReadField(HoconObject owner)
    {
        var keyAt = scanner.Location;
        var key = scanner.ReadPath();
        var afterKey = scanner.Location;
        PushPath(key);
        scanner.SkipLines();
        var appends = scanner.Take("+=");
        if (!appends && scanner.Next != '{' && !scanner.Take("=") && !scanner.Take(":"))
        {
            throw scanner.Error(
                "This key is not followed by =, : or {. "
                    + "Write key = value, and put a value that holds a comma in quotes.",
                afterKey
            );
        }

        scanner.SkipLines();
        var valueLine = scanner.Location.Line;
        var value = ReadValue(valueLine > afterKey.Line ? afterKey : null) ?? throw NoValue(afterKey);
        if (appends)
            value = new HoconConcatenation([
                new HoconReference([.. path], true, value.At) { SelfReferencePath = [] },
                new HoconList([value], value.At),
            ]);
        path.RemoveRange(path.Count - key.Count, key.Count);

        for (var i = key.Count - 1; i > 0; i--)
            value = new HoconObject(keyAt) { Fields = { [key[i]] = (keyAt, value) } };
        owner.Assign(key[0], keyAt, value);
    }

    private LudoException NoValue(ConfLocation at) =>
        scanner.Error($"'{string.Join('.', path)}' has no value. Write \"\" for an empty one.", at);

    private void PushPath(IEnumerable<string> parts)
    {
        path.AddRange(parts);
        if (path.Count <= ConfContext.MaxDepth)
            return;
        throw scanner.Location.Error(
            ConfDiagnostics.LimitExceeded,
            $"Settings nest more than {ConfContext.MaxDepth} deep here. Flatten them."
        );
    }

    // A value may start on the line after its key. If that line turns out to be a setting, the key above was left
    // empty.
    private HoconNode? ReadValue(ConfLocation? keyAbove = null)
    {
        var parts = new List<HoconNode>();
        while (true)
        {
            var gapAt = scanner.Location;
            var gap = scanner.ReadBlanks();
            if (scanner.Next is '\n' or ',' or '}' or ']' || scanner.AtComment)
                break;
            if (keyAbove is { } empty && scanner.Next is '=' or ':')
                throw NoValue(empty);
            if (gap.Length > 0)
                parts.Add(new HoconText(gap, gapAt) { IsGap = true });
            ReadPart(parts);
        }

        return parts switch
        {
            [] => null,
            [var only] => only,
            _ => new HoconConcatenation(parts),
        };
    }

    private void ReadPart(List<HoconNode> parts)
    {
        var at = scanner.Location;
        if (scanner.Next == '{')
            parts.Add(ReadObject(braced: true));
        else if (scanner.Next == '[')
            parts.Add(ReadList());
        else if (scanner.LookingAt("\"\"\""))
            parts.Add(new HoconText(scanner.ReadTripleQuoted(), at));
        else if (scanner.Next == '"')
            AddQuoted(parts, scanner.ReadQuoted(), at);
        else if (scanner.Take("${"))
            parts.Add(ReadReference(at));
        else if (scanner.AtBareText)
            parts.Add(new HoconText(scanner.ReadBare() is not "null" and var bare ? bare : null, at));
        else
            throw scanner.Error($"A bare value cannot hold '{scanner.Next}'. Put the value in double quotes.");
    }

    // HOCON leaves "${NAME}" alone, but whoever writes a variable's name in capitals there wants its value.
    private void AddQuoted(List<HoconNode> parts, string text, ConfLocation at)
    {
        var done = 0;
        foreach (Match variable in QuotedVariable().Matches(text))
        {
            parts.Add(new HoconText(text[done..variable.Index], at));
            parts.Add(
                Reference(
                    [variable.Groups[2].Value],
                    variable.Groups[1].Success,
                    at with
                    {
                        Column = at.Column + 1 + variable.Index,
                    }
                )
            );
            done = variable.Index + variable.Length;
        }

        parts.Add(new HoconText(text[done..], at));
    }

    private HoconReference ReadReference(ConfLocation at)
    {
        var optional = scanner.Take("?");
        scanner.ReadBlanks();
        var target = scanner.ReadPath();
        if (scanner.Take("}"))
            return Reference(target, optional, at);
        throw scanner.Next == ':'
            ? scanner.Error(
                "A substitution cannot hold a default. Set the default first, then set the key again to ${?NAME}."
            )
            : scanner.Error("This ${ is never closed. Add its }.", at);
    }

    private HoconReference Reference(List<string> target, bool optional, ConfLocation at)
    {
        List<string>? Inside(List<string> whole) =>
            whole.Take(path.Count).SequenceEqual(path) ? whole[path.Count..] : null;
        return new HoconReference(target, optional, at)
        {
            Scope = scope,
            SelfReferencePath = Inside([.. scope, .. target]) ?? Inside(target),
        };
    }

    private HoconList ReadList()
    {
        var list = new HoconList([], scanner.Location);
        PushPath(["[]"]);
        scanner.Position++;
        for (scanner.SkipLines(); !scanner.Take("]"); scanner.SkipLines())
        {
            if (scanner.AtEnd || scanner.Next == '}')
                throw scanner.Error("This [ is never closed. Add its ].", list.At);
            try
            {
                list.Items.Add(
                    ReadValue() ?? throw scanner.Error("A value is missing before this comma. Remove the comma.")
                );
            }
            catch (LudoException error) when (scanner.Next == '=' && error.Line > list.At.Line)
            {
                throw scanner.Error(
                    $"This [ is not closed before the setting on line {error.Line}. Add its ].",
                    list.At
                );
            }

            scanner.SkipLines();
            scanner.Take(",");
        }

        path.RemoveAt(path.Count - 1);
        return list;
    }

    [GeneratedRegex(@"\$\{(\?)?([A-Z][A-Z0-9_]*)\}")]
    private static partial Regex QuotedVariable();
}
