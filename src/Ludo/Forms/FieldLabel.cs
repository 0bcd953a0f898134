using System.Text;
using Ludo.CompilerServices;

namespace Ludo;

/// <summary>What a label or a message calls a field.</summary>
/// <param name="Name">The field's whole name.</param>
/// <param name="Display">Its <c>[Display]</c> name.</param>
/// <param name="IsQuoted">Whether the reader is a programmer, who wants the name as it is sent.</param>
internal sealed record FieldLabel(string Name, string? Display = null, bool IsQuoted = false)
{
    /// <summary>The type of the form that has the field, if that is known.</summary>
    public FormMember? Form { get; init; }

    public string In(Messages messages)
    {
        if (IsQuoted)
            return $"'{Name}'";
        var (steps, member) = Resolve();
        if ((Display ?? member?.Display) is { } display)
            return messages[display];
        if (steps is [])
            return messages["validation.form"];

        var related = RelatedName(steps[^1], member);
        var keys = related is null ? Keys(steps) : Keys(steps).Concat(Keys([.. steps[..^1], related]));
        return keys.FirstOrDefault(messages.Contains) is { } key ? messages[key] : Humanize(related ?? steps[^1]);
    }

    /// <summary>The message whose key is one of the label's with <c>.hint</c> after it, or null.</summary>
    public string? HintIn(Messages messages)
    {
        var (steps, member) = Resolve();
        var keys = member?.Display is { } display ? Keys(steps).Prepend(display) : Keys(steps);
        return keys.Select(key => key + ".hint").FirstOrDefault(messages.Contains) is { } hint ? messages[hint] : null;
    }

    // A visitor chooses a project, and not its id. A string such as taxId is a value of its own.
    private static string? RelatedName(string name, FormMember? member)
    {
        if ((member?.Item ?? member)?.Kind is not (FormMemberKind.WholeNumber or FormMemberKind.UniqueId))
            return null;

        return name switch
        {
            [_, .., 'I', 'd'] => name[..^2],
            [.., not ('a' or 'e' or 'o' or 'u'), 'y', 'I', 'd', 's'] => name[..^4] + "ies",
            [.., 's' or 'x', 'I', 'd', 's'] or [.., 'c' or 's', 'h', 'I', 'd', 's'] => name[..^3] + "es",
            [_, .., 'I', 'd', 's'] => name[..^3] + "s",
            _ => null,
        };
    }

    // The steps that are no indexes, spelt as the type does, and the last member on the way.
    private (string[] Steps, FormMember? Member) Resolve()
    {
        List<string> steps = [];
        FormMember? last = null;
        var current = Form;
        foreach (var step in FieldPath.Split(Name))
        {
            current = current?.At(step);
            if (step.All(char.IsAsciiDigit))
                continue;
            last = current;
            steps.Add(step.Equals(current?.Name, StringComparison.OrdinalIgnoreCase) ? current.Name : step);
        }

        return ([.. steps], last);
    }

    private IEnumerable<string> Keys(string[] steps)
    {
        if (steps is [])
            yield break;
        var whole = string.Join('.', steps);
        if (Form?.Scope is { } scope)
            yield return $"{scope}.{whole}";
        yield return whole;
        yield return steps[^1];
    }

    /// <summary>A name in words: <c>firstName</c> is "First name".</summary>
    public static string Humanize(string name)
    {
        var words = new StringBuilder();
        for (var i = 0; i < name.Length; i++)
        {
            if (i == 0)
                words.Append(char.ToUpperInvariant(name[i]));
            else if (char.IsUpper(name[i]) && char.IsLower(name[i - 1]))
                words.Append(' ').Append(char.ToLowerInvariant(name[i]));
            else
                words.Append(name[i] == '_' ? ' ' : name[i]);
        }

        return words.ToString();
    }
}
