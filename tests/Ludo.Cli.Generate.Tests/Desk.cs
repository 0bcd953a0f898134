using Ludo.Cli.Generators;

[assembly: AssemblyFixture(typeof(Ludo.Cli.Tests.Generate.Desk))]

namespace Ludo.Cli.Tests.Generate;

/// <summary>A new application, into which everything has been generated. It is built once.</summary>
public sealed class Desk : IAsyncLifetime
{
    /// <summary>The collection of the tests that build it again, which must not overlap.</summary>
    public const string Rebuilding = "Rebuilding";

    private static readonly string[] Scaffolds =
    [
        "Project name:string:unique",
        "people name:string email:email:unique mother:references=Person? father:references=Person?",
        "Ticket title:string body:text? due:date? status:enum=Open,in_progress done:bool project:references "
            + "reporter:references=Person assignee:references=Person?",
        "order_line unit_price:decimal count:int:index serial:long:unique at:datetime code:guid site:url notes:text",
        "Optionals a:string?:unique b:text?:index c:int? d:long? e:decimal? f:bool? g:date? h:datetime? i:guid? "
            + "j:email? k:url? l:enum=A,B? order_line:references?",
        "Task class:string status:enum=New,Done parent:references? ticket_id:references:unique",
        "File path:string version:int data_type:text mode:enum=Read,Write task:references",
        "Application name:string file:references?",
        "Message new:bool default:string form:string",
        "Sheep weight:decimal mother:references=Sheep?",
        "Desk room:string:index",
        "categories title:string category_parent:references=Category?",
    ];

    private static readonly string[] OwnPackages =
    [
        "Ludo.Data",
        "Ludo.Postgres",
        "Ludo.MySql",
        "Ludo.Jobs",
        "Ludo.Mail",
    ];

    private static readonly string[] Libraries =
    [
        "MailKit",
        "Microsoft.EntityFrameworkCore.Sqlite",
        "Microting.EntityFrameworkCore.MySql",
        "Npgsql.EntityFrameworkCore.PostgreSQL",
        "Quartz",
        "System.CommandLine",
        "YamlDotNet",
    ];

    /// <summary>What MSBuild said about the application and its tests.</summary>
    public string BuildOutput { get; private set; } = "";

    public DevRun Run { get; } = new();

    public ScratchFolder Files => Run.Files;

    public async ValueTask InitializeAsync()
    {
        // Every process that is started here is too short-lived to gain from either.
        Environment.SetEnvironmentVariable("DOTNET_TieredPGO", "0");
        Environment.SetEnvironmentVariable("DOTNET_gcConcurrent", "0");
        File.Delete(Files.PathOf("App.csproj"));
        DataSetup.Apply(new Skeleton(Files.Root, "Desk").Write(checkout: null));
        WriteProjects();

        await Write(new ControllerGenerator("PagesController", ["index", "contact_us"]));
        await Write(new JobGenerator("send_report", ["ticket:references", "kind:enum=Daily,Weekly"]));
        await Write(new MailerGenerator("WelcomeMailer", ["name:string", "since:date"]));
        foreach (var words in Scaffolds[..^1].Select(line => line.Split(' ')))
            await Write(new ScaffoldGenerator(new ModelGenerator(words[0], words[1..], contextName: null)));

        // The whole command compiles and drafts, which is done once for them all.
        var call = await Generate($"scaffold {Scaffolds[^1]}");
        Assert.True(call.Status == 0, call.Errors);
        BuildOutput = await ChildProcess.Run(Files.PathOf("test"), ["dotnet", "build", "-verbosity:quiet"]);
        FreezeFilesOfTests();
    }

    public ValueTask DisposeAsync()
    {
        Run.Dispose();
        return default;
    }

    internal Task<Call> Generate(string words) => Call.Ludo(["generate", .. words.Split(' '), "--dir", Files.Root]);

    private async Task Write(IGenerator generator)
    {
        var application = Application.At(Files.Root);
        var terminal = new Terminal(TextWriter.Null, TextWriter.Null);
        var workspace = await Workspace.Open(application, terminal, CancellationToken.None);
        var generation = new Generation(application, workspace!.Code, terminal);
        generator.Generate(generation);
        new ChangeWriter(Files.Root).Write(generation.Changes.All);
    }

    // The generated tests get a copy of what they read at run time, since another test generates more meanwhile.
    private void FreezeFilesOfTests()
    {
        var files = ((string[])["conf", "db", "public"]).SelectMany(folder =>
            Directory.GetFiles(Files.PathOf(folder), "*", SearchOption.AllDirectories)
        );
        foreach (var file in files.Append(Files.PathOf("Desk.csproj")))
            Files[$"obj/frozen/{Path.GetRelativePath(Files.Root, file)}"] = File.ReadAllText(file);
        Files["test/bin/Debug/net10.0/Desk.ludo-dev"] = "../../../../obj/frozen/Desk.csproj";
    }

    // They refer to Ludo as it is built here, and have the usings that its packages would bring.
    private void WriteProjects()
    {
        static string WithItems(string project, string items) =>
            project.Replace("</ItemGroup>", $"{items}</ItemGroup>");

        const string Usings = """<Using Include="Ludo.Data;Ludo.Jobs;Ludo.Mail;Microsoft.EntityFrameworkCore" />""";
        Files["Desk.csproj"] = WithItems(DevRun.ProjectWith(OwnPackages, Libraries), Usings);
        var tests = DevRun.ProjectWith(
            [.. OwnPackages, "Ludo.Testing"],
            [.. Libraries, "AngleSharp", "Microsoft.Extensions.TimeProvider.Testing", "xunit.v3"]
        );
        Files["test/Desk.Tests.csproj"] = WithItems(
                tests,
                $"""{Usings}<Using Include="Xunit" /><ProjectReference Include="../Desk.csproj" />"""
            )
            .Replace("Ludo/build/Ludo.targets", "Ludo.Testing/build/Ludo.Testing.targets")
            .Replace("</Nullable>", "</Nullable><NoWarn>xUnit1051</NoWarn>");
    }
}
