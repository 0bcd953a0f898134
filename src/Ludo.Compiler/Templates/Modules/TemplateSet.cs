using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Ludo.Compiler;

/// <summary>A template's signature, and what it would override if the application does not use it itself.</summary>
internal sealed record TemplateSummary(Signature Signature, TemplateOverride? Candidate);

/// <summary>A project's templates, sorted into its own and those that replace a module's.</summary>
/// <remarks>
/// A file that the application uses itself stays its own, so adding a module never changes an existing page.
/// </remarks>
/// <param name="Own">Its own templates.</param>
/// <param name="Overrides">Those that replace a module's.</param>
/// <param name="Shadowed">Its own templates that stand where an override would.</param>
internal sealed record TemplateSet(
    EquatableArray<Signature> Own,
    EquatableArray<TemplateOverride> Overrides,
    EquatableArray<TemplateOverride> Shadowed
)
{
    public static TemplateSet Of(
        EquatableArray<TemplateSummary> templates,
        Compilation compilation,
        CancellationToken cancellation
    )
    {
        var candidates = templates.Where(template => template.Candidate is not null).ToList();
        if (candidates.Count == 0)
            return new([.. templates.Select(template => template.Signature)], [], []);

        var members = UsedViews(compilation, cancellation);
        var own = templates.Where(template => template.Candidate is null || IsCalled(template, members)).ToList();
        var unused = candidates
            .Where(template => !IsCalled(template, members))
            .ToLookup(template => template.Signature.Name.Key, StringComparer.OrdinalIgnoreCase);

        // The list grows as it is read, since a template that is found to be used may use further ones.
        var usedKeys = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        for (var i = 0; i < own.Count; i++)
        {
            foreach (var key in own[i].Signature.Uses.Select(use => TemplateKey.Local(use.Key)))
            {
                if (usedKeys.Add(key))
                    own.AddRange(unused[key]);
            }
        }

        var overrides = unused.Where(same => !usedKeys.Contains(same.Key)).SelectMany(same => same);
        return new TemplateSet(
            [.. own.Select(template => template.Signature)],
            [
                .. overrides
                    .Select(template => template.Candidate!)
                    .OrderBy(each => each.File.Path, StringComparer.Ordinal),
            ],
            [.. own.Select(template => template.Candidate).OfType<TemplateOverride>()]
        );
    }

    // Views.Board alone may be kept in a variable, and so counts for all that is under it.
    private static bool IsCalled(TemplateSummary template, HashSet<string> members)
    {
        var member = template.Signature.Name.Member + ".";
        return members.Any(used =>
            member.StartsWith(used, StringComparison.Ordinal) || used.StartsWith(member, StringComparison.Ordinal)
        );
    }

    // Each chain of names after "Views." in the application's C#, with a dot after every name.
    private static HashSet<string> UsedViews(Compilation compilation, CancellationToken cancellation)
    {
        var members = new HashSet<string>();
        foreach (var tree in compilation.SyntaxTrees.Where(tree => tree.ToString().Contains("Views")))
        {
            var names = tree.GetRoot(cancellation).DescendantNodes().OfType<IdentifierNameSyntax>();
            foreach (var views in names.Where(name => name.Identifier.ValueText == "Views"))
            {
                SyntaxNode node = views.Parent is AliasQualifiedNameSyntax qualified ? qualified : views;
                var member = "";
                while (node.Parent is MemberAccessExpressionSyntax access && access.Expression == node)
                {
                    member += access.Name.Identifier.ValueText + ".";
                    node = access;
                }

                if (member.Length > 0)
                    members.Add(member);
            }
        }

        return members;
    }
}
