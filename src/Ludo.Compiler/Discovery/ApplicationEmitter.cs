using Microsoft.CodeAnalysis;

namespace Ludo.Compiler;

/// <summary>Writes the application's manifest, <c>AddLudo</c>, and <c>Main</c> where there is none.</summary>
internal static class ApplicationEmitter
{
    private const string Builder = "global::Microsoft.AspNetCore.Builder.WebApplicationBuilder";

    public static void Register(IncrementalGeneratorInitializationContext context) =>
        context.RegisterSourceOutput(
            context.CompilationProvider.Select(ApplicationModel.Read),
            static (output, application) =>
            {
                foreach (var diagnostic in application.Diagnostics)
                    output.ReportDiagnostic(diagnostic.ToRoslyn());
                output.AddSource("Application.g.cs", Emit(application));
            }
        );

    /// <summary>
    /// The part of the manifest that names the libraries with files of their own, and says where each is first mounted.
    /// </summary>
    public static string EmitLibraries(
        IEnumerable<Library> libraries,
        IEnumerable<(string Library, string Prefix)> mounts
    )
    {
        var names = libraries.Select(library => CodeWriter.Literal(library.Name));
        var arms = mounts.GroupBy(
            mount => mount.Library,
            (name, same) => $"{CodeWriter.Literal(name)} => {CodeWriter.Literal(same.First().Prefix)}, "
        );
        var code = Code.NewFile().Line("namespace LudoGenerated;");
        using (code.Block("internal sealed partial class Application"))
        {
            code.Line(
                $"public override global::System.Collections.Generic.IReadOnlyList<string> Libraries => new "
                    + $"string[] {{ {string.Join(", ", names)} }};"
            );
            code.Line(
                $"public override string PrefixOf(string library) => library switch {{ {string.Concat(arms)}_ "
                    + $"=> \"\" }};"
            );
        }

        return code.ToString();
    }

    private static string Creation(ModuleModel module)
    {
        if (module.Discoveries.Count == 0)
            return $"new {module.Type}()";

        var calls = module.Discoveries.Select(found => $"(({found.Interface})module).Found<{found.Class}>(); ");
        return $"{{ var module = new {module.Type}(); {string.Concat(calls)}return module; }}";
    }

    private static string Emit(ApplicationModel application)
    {
        var modules = application.Modules.Select(module =>
            $"new({CodeWriter.Literal(module.Name)}, {(module.IsEnabled ? "true" : "false")}, static () => "
            + $"{Creation(module)})"
        );
        var code = Code.NewFile();
        using (code.Block("namespace LudoGenerated"))
        using (code.Block($"internal sealed partial class Application : {Code.Services}ApplicationManifest"))
        {
            code.Line($"public override {Code.Services}Router Router => {MatcherEmitter.Instance};");
            code.Line($"public override {Code.Services}KnownModule[] Modules() => [{string.Join(", ", modules)}];");
            code.Line(
                "public override "
                    + "global::System.Collections.Generic.IEnumerable<global::Ludo.Configuration.Setting> "
                    + "Settings() =>"
            );
            code.Line(
                $"    [{string.Join(", ", application.SettingDeclarers.Select(type => $".. SettingsOf<{type}>()"))}];"
            );
            code.Line($"public override {Code.Services}MissingPackage[] MissingPackages() =>");
            code.Line(
                $"    [{string.Join(", ", application.MissingPackages.Select(arguments => $"new({arguments})"))}];"
            );
            code.Line(
                "public override global::System.Text.Json.Serialization.JsonSerializerContext[] JsonContexts() =>"
            );
            code.Line($"    [{string.Join(", ", application.JsonContexts.Select(type => type + ".Default"))}];");
            using (code.Block($"public override {Code.Result}? ErrorPage(global::Ludo.HttpError error, string format)"))
                code.Line($"{Code.Result}? page = null;")
                    .Line("FindErrorPage(error, format, ref page);")
                    .Line("return page;");
            code.Line(
                $"static partial void FindErrorPage(global::Ludo.HttpError error, string format, ref "
                    + $"{Code.Result}? page);"
            );
            if (application.NeedsMain)
                code.Line(
                    $"private static global::System.Threading.Tasks.Task<int> Main(string[] args) => "
                        + $"{Code.Services}LudoHost.Run(new Application(), args);"
                );
        }

        using (code.Block("namespace Microsoft.AspNetCore.Builder"))
        using (code.Block("internal static class GeneratedLudoExtensions"))
        {
            code.Line(
                "/// <summary>Adds this application's conf, modules and routes. "
                    + "Call <c>UseLudo()</c> on what it builds.</summary>"
            );
            code.Line(
                $"public static {Builder} AddLudo(this {Builder} builder) => "
                    + $"{Code.Services}LudoHost.Add(builder, new global::LudoGenerated.Application());"
            );
        }

        return code.ToString();
    }
}
