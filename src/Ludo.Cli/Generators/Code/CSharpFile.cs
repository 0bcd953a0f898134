using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Ludo.Cli.Generators;

/// <summary>Makes a file of a template's declarations, with its namespace and the usings that it needs.</summary>
internal static class CSharpFile
{
    // An application without LudoUsings imports none of these, and an older one lacks some.
    private static readonly string[] Libraries =
    [
        "System",
        "System.Collections.Generic",
        "System.ComponentModel.DataAnnotations",
        "System.ComponentModel.DataAnnotations.Schema",
        "System.Linq",
        "System.Threading",
        "System.Threading.Tasks",
        "Ludo",
        "Ludo.Data",
        "Ludo.Forms",
        "Ludo.Jobs",
        "Ludo.Mail",
        "Microsoft.AspNetCore.Http",
        "Microsoft.EntityFrameworkCore",
        "Microsoft.Extensions.Logging",
    ];

    /// <param name="body">The declarations, after any usings of the template's own.</param>
    /// <param name="space">Their namespace.</param>
    /// <param name="types">The application's types that they may name.</param>
    /// <param name="code">The application, or null for a file of its tests.</param>
    public static string Complete(string body, string space, IEnumerable<TypeName> types, ApplicationCode? code)
    {
        var root = SyntaxFactory.ParseCompilationUnit(body);
        var names = root.DescendantNodes()
            .OfType<SimpleNameSyntax>()
            .Select(name => name.Identifier.ValueText)
            .ToHashSet();
        var ofLibraries = Libraries.Where(library =>
            code?.FindNamespace(library) is { } found && Declares(found, names)
        );
        var ofApplication = types
            .Where(type => !type.IsAmbiguous && names.Contains(type.Name))
            .Select(type => type.Namespace);
        var usings = ofLibraries
            .Concat(ofApplication.Order(StringComparer.Ordinal))
            .Where(needed => needed.Length > 0 && !$"{space}.".StartsWith($"{needed}.", StringComparison.Ordinal))
            .Except(code?.GlobalUsings ?? [])
            .Select(needed => $"using {needed};")
            .Union(root.Usings.Select(each => each.ToString()));

        string[] parts =
        [
            string.Join('\n', usings),
            space.Length == 0 ? "" : $"namespace {space};",
            LineWrapper.Wrap(body[root.Usings.FullSpan.End..].Trim()),
        ];
        return string.Join("\n\n", parts.Where(part => part.Length > 0)) + "\n";
    }

    private static bool Declares(INamespaceSymbol space, HashSet<string> names) =>
        space
            .GetTypeMembers()
            .Where(type => type.DeclaredAccessibility == Accessibility.Public)
            .Any(type =>
                names.Contains(type.Name.Replace("Attribute", ""))
                || (type.MightContainExtensionMethods && type.MemberNames.Any(names.Contains))
            );
}
