namespace Ludo.Cli.Generators;

/// <summary>Reads the fields of a command line.</summary>
internal static class FieldParser
{
    private static readonly string[] Options = ["unique", "index"];

    /// <param name="words">A field each.</param>
    /// <param name="owner">The class that gets them.</param>
    /// <exception cref="LudoException">One is wrong, or two would be the same member.</exception>
    public static List<Field> ParseAll(IEnumerable<string> words, string owner)
    {
        var fields = words.Select(Parse).ToList();
        if (fields.Find(field => field.Name.Pascal == owner) is { } namesake)
        {
            var other = namesake.Type == FieldType.References ? $"parent:references={owner}?" : "name, value or body";
            throw Error($"C# does not let {owner} have a field of its own name. Use another, such as {other}.");
        }

        var members = fields.SelectMany(field => new[] { field.Name.Pascal, field.Property }.Distinct());
        return FirstRepeated(members) is { } repeated
            ? throw Error($"Two fields are both called {repeated}. Rename or remove one.")
            : fields;
    }

    public static Field Parse(string text)
    {
        var parts = text.Split(':');
        var name = Name.Parse(parts[0].TrimEnd('?'), "a field");
        if (parts is [_] or [_, "" or "?", ..])
            throw Error(
                $"The field '{parts[0]}' has no type. Write it as {parts[0].TrimEnd('?')}:string. {TypeList()}"
            );
        if (parts.Where((_, index) => index != 1).Any(part => part.Contains('?')))
            throw Error($"The ? of '{text}' belongs after the type: {name.Camel}:{parts[1].TrimEnd('?')}?");

        // The question mark may stand after the type's name, or after its argument.
        var typeAndArgument = parts[1].Split('=', 2);
        var type = FindType(typeAndArgument[0].TrimEnd('?'), name);
        var options = parts[2..].Select(option => FindOption(option, name)).ToList();
        var field = new Field(name, type)
        {
            IsOptional = typeAndArgument.Any(part => part.EndsWith('?')),
            IsUnique = options.Contains("unique"),
            IsIndexed = options.Count > 0,
        };
        if (field.IsUnique && (type == FieldType.Bool || type == FieldType.Enum))
            throw Error($"'{name.Camel}' has too few values to be unique. Use :index, or leave it out.");
        return WithArgument(field, typeAndArgument.ElementAtOrDefault(1)?.TrimEnd('?'));
    }

    /// <summary>What the shell offers for a field that has been typed up to a colon or further.</summary>
    public static IEnumerable<string> Complete(string typed)
    {
        var start = typed[..(typed.LastIndexOf(':') + 1)];
        var choices = typed.Count(c => c == ':') switch
        {
            0 => [],
            1 => FieldType.All.Select(type => type.Name),
            _ => Options,
        };
        return choices.Select(choice => start + choice);
    }

    private static Field WithArgument(Field field, string? argument)
    {
        if (field.Type == FieldType.Enum)
            return field with { Values = ParseValues(argument ?? "", field.Name) };
        if (field.Type == FieldType.References)
        {
            var target = argument is null ? null : Name.Parse(argument, "a model");
            return field with { Name = field.Name.Without("id"), Target = target };
        }

        return argument is null
            ? field
            : throw Error($"The type {field.Type.Name} of '{field.Name.Camel}' takes no value. Remove '={argument}'.");
    }

    private static List<Name> ParseValues(string list, Name field)
    {
        var words = list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (words.Length == 0)
            throw Error($"The enum '{field.Camel}' has no values. Write it as {field.Camel}:enum=Open,Closed.");

        var values = words.Select(word => Name.Parse(word, "an enum's value")).ToList();
        return FirstRepeated(values.Select(value => value.Pascal)) is { } repeated
            ? throw Error($"The enum '{field.Camel}' has the value {repeated} twice. Remove one.")
            : values;
    }

    private static FieldType FindType(string typed, Name field)
    {
        var wanted = typed.ToLowerInvariant();
        if (FieldType.All.FirstOrDefault(type => type.Name == wanted) is { } found)
            return found;

        // What other tools call them.
        var meant = wanted switch
        {
            "str" or "varchar" => "string",
            "integer" or "number" => "int",
            "bigint" => "long",
            "float" or "double" or "numeric" or "money" => "decimal",
            "boolean" => "bool",
            "dateonly" => "date",
            "timestamp" or "utc_datetime" => "datetime",
            "uuid" => "guid",
            "belongs_to" or "ref" or "fk" => "references",
            _ => wanted,
        };
        var fix = Suggestions.DidYouMean(meant, FieldType.All.Select(type => type.Name), TypeList());
        throw Error($"The field '{field.Camel}' has the unknown type '{typed}'. {fix}");
    }

    private static string FindOption(string typed, Name field)
    {
        if (Options.Contains(typed.ToLowerInvariant()))
            return typed.ToLowerInvariant();

        var fix = Suggestions.DidYouMean(
            typed,
            Options,
            "After the type, write ? for an optional field, and then :unique or :index."
        );
        throw Error($"The field '{field.Camel}' has the unknown option '{typed}'. {fix}");
    }

    // Forms, and most databases, ignore the case of a name.
    private static string? FirstRepeated(IEnumerable<string> names) =>
        names.CountBy(name => name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(name => name.Value > 1).Key;

    private static string TypeList() => $"The types are: {string.Join(", ", FieldType.All.Select(type => type.Name))}.";

    private static LudoException Error(string description) => new(CliDiagnostics.BadName, description);
}
