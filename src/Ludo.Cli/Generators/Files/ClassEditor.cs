using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Ludo.Cli.Generators;

/// <summary>Adds a member to a C# class. Roslyn finds the place, and the rest of the file is not touched.</summary>
internal sealed class ClassEditor
{
    private readonly TextFile file;
    private readonly ClassDeclarationSyntax declaration;

    /// <exception cref="LudoException">The file has a syntax error, or no such class.</exception>
    public ClassEditor(TextFile file, string name)
    {
        this.file = file;
        var tree = CSharpSyntaxTree.ParseText(file.Text);
        if (tree.GetDiagnostics().FirstOrDefault(each => each.Severity == DiagnosticSeverity.Error) is { } error)
        {
            throw new LudoException(
                CliDiagnostics.NotGenerated,
                "The file has a syntax error here, so nothing was written. Correct it first.",
                file.Path,
                error.Location.GetLineSpan().StartLinePosition.Line + 1
            );
        }

        var classes = tree.GetRoot().DescendantNodes().OfType<ClassDeclarationSyntax>();
        declaration = classes.FirstOrDefault(each => each.Identifier.ValueText == name)
            ?? throw new LudoException(
                CliDiagnostics.NotGenerated,
                $"The file has no class {name} to add to. Add one, or rename the file.",
                file.Path
            );
    }

    /// <summary>Adds a member after the last one that it belongs with, or else first.</summary>
    /// <param name="member">Its code, indented by four spaces a level, from none.</param>
    /// <param name="belongsWith">Tells the members of its kind.</param>
    public void Add(string member, Func<MemberDeclarationSyntax, bool> belongsWith)
    {
        var outer = file.IndentAt(declaration.Keyword.SpanStart);
        var code = Indent(member);
        if (declaration.OpenBraceToken.IsKind(SyntaxKind.None))
        {
            file.Replace(declaration.SemicolonToken.SpanStart, 1, $"\n{outer}{{\n{code}\n{outer}}}");
            return;
        }

        if (declaration.Members.Count == 0 && !HasLineEnd(declaration.OpenBraceToken))
        {
            var start = declaration.OpenBraceToken.GetPreviousToken().Span.End;
            var comments = declaration.OpenBraceToken.TrailingTrivia.ToString().TrimEnd();
            file.Replace(
                start,
                declaration.CloseBraceToken.Span.End - start,
                $"\n{outer}{{{comments}\n{code}\n{outer}}}"
            );
            return;
        }

        var siblings = declaration.Members.Where(belongsWith).ToList();
        if (siblings is [.., var last])
            InsertAfter(last.GetLastToken(), (AreSpaced(siblings) ? "\n" : "") + code);
        else
            InsertAfter(declaration.OpenBraceToken, code + (declaration.Members.Count > 0 ? "\n" : ""));
    }

    public MethodDeclarationSyntax? FindMethod(string name) =>
        declaration.Members.OfType<MethodDeclarationSyntax>().FirstOrDefault(each => each.Identifier.ValueText == name);

    public void Replace(MemberDeclarationSyntax old, string member) =>
        file.Replace(old.SpanStart, old.Span.Length, Indent(member).TrimStart());

    /// <summary>Whether the class can name the types of a namespace without it.</summary>
    public bool Sees(string space)
    {
        var enclosing = declaration.Ancestors().OfType<BaseNamespaceDeclarationSyntax>().Reverse();
        var own = string.Join('.', enclosing.Select(each => each.Name.ToString()));
        var usings = declaration.SyntaxTree.GetRoot().DescendantNodes().OfType<UsingDirectiveSyntax>();
        return $"{own}.".StartsWith($"{space}.", StringComparison.Ordinal)
            || usings.Any(each => each.Alias is null && each.Name?.ToString() == space);
    }

    private static bool HasLineEnd(SyntaxToken token) => token.TrailingTrivia.Any(SyntaxKind.EndOfLineTrivia);

    private static bool AreSpaced(List<MemberDeclarationSyntax> members) =>
        members.Count < 2 || members[^1].GetLeadingTrivia().Any(SyntaxKind.EndOfLineTrivia);

    // After any comment on the token's line.
    private void InsertAfter(SyntaxToken token, string lines) =>
        file.Insert(token.FullSpan.End, HasLineEnd(token) ? $"{lines}\n" : $"\n{lines}\n");

    private string Indent(string member)
    {
        var unit = file.IndentUnit(4);
        var outer = file.IndentAt(declaration.Keyword.SpanStart);
        var ofMembers = declaration.Members is [var first, ..] ? file.IndentAt(first.SpanStart) : outer;
        var indent = ofMembers == outer ? outer + unit : ofMembers;
        var lines = member.TrimEnd().Split('\n').Select(line => line.Replace("    ", unit));
        return string.Join('\n', lines.Select(line => line.Length == 0 ? "" : indent + line));
    }
}
