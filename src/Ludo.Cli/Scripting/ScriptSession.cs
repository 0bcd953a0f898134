using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Scripting;
using Microsoft.CodeAnalysis.Scripting;

namespace Ludo.Cli.Scripting;

/// <summary>Runs one piece of C# after another, each with the variables of those before it.</summary>
internal sealed class ScriptSession
{
    private readonly Task<ScriptState<object>> start;
    private ScriptState? state;

    /// <param name="services">The scope that the session's services and contexts come from.</param>
    public ScriptSession(IServiceProvider services)
    {
        Scope = new ScriptScope(Assembly.GetEntryAssembly()!, services);
        var options = ScriptOptions
            .Default.WithReferences(ScriptScope.Libraries.Select(path => MetadataReference.CreateFromFile(path)))
            .WithImports(Scope.Namespaces);

        // The compiler warms up while the first line is typed.
        start = Task.Run(() =>
            CSharpScript.RunAsync(Scope.Declarations, options, new StrongBox<IServiceProvider>(services))
        );
    }

    public ScriptScope Scope { get; }

    /// <summary>False if more lines must follow, as inside a block.</summary>
    public static bool IsComplete(string code) => SyntaxFactory.IsCompleteSubmission(Parse(WithSemicolon(code)));

    /// <summary>Prints the code's value, or else why it failed.</summary>
    public async Task<bool> Run(string code)
    {
        try
        {
            state ??= await start;
            state = await state.ContinueWithAsync(WithSemicolon(code), catchException: _ => true);
            if (state.Exception is { } failure)
                return await Fail(Describe(failure));
            await ResultPrinter.Print(state.ReturnValue, Console.Out);
            return true;
        }
        catch (CompilationErrorException errors)
        {
            return await Fail(string.Join('\n', errors.Diagnostics));
        }
        catch (Exception failure)
        {
            // A query runs when it is printed.
            return await Fail(Describe(failure));
        }
    }

    private static SyntaxTree Parse(string code) =>
        SyntaxFactory.ParseSyntaxTree(code, CSharpParseOptions.Default.WithKind(SourceCodeKind.Script));

    // People leave it out at a prompt. After `if (x)` it would be the body, which is yet to come.
    private static string WithSemicolon(string code)
    {
        var ended = Parse($"{code}\n;");
        var isAllThatIsMissing = Parse(code).GetDiagnostics().Any() && !ended.GetDiagnostics().Any();
        var isBody = ended.GetRoot().GetLastToken().Parent.IsKind(SyntaxKind.EmptyStatement);
        return isAllThatIsMissing && !isBody ? ended.ToString() : code;
    }

    private static async Task<bool> Fail(string text)
    {
        await Console.Error.WriteLineAsync(text);
        return false;
    }

    private static string Describe(Exception failure)
    {
        var cause = failure.InnerException is { } inner ? $"\nCaused by {Describe(inner)}" : "";
        return $"{failure.GetType().Name}: {failure.Message}{cause}";
    }
}
