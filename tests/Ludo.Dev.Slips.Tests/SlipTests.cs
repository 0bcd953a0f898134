using static Ludo.Dev.Slips.Tests.Notebook;

namespace Ludo.Dev.Slips.Tests;

/// <summary>
/// Everyday slips of one character. The page, the terminal and <c>ludo check</c> must each start with its file and
/// line.
/// </summary>
/// <remarks>Each class has an application of its own, so that the two run side by side.</remarks>
public abstract class SlipTests(Notebook notebook) : IClassFixture<Notebook>
{
    protected async Task Leads(string file, int line, string right, string wrong, string says)
    {
        foreach (var report in await notebook.Report(file, (right, wrong)))
        {
            var next = System
                .Text.RegularExpressions.Regex.Matches(report, @"\S+\(\d+,\d+\): ")
                .ElementAtOrDefault(1)
                ?.Index
                ?? report.Length;
            Assert.True(
                report.StartsWith($"{file}({line},", StringComparison.Ordinal)
                    && report[..next].Contains(says, StringComparison.Ordinal),
                report
            );
        }
    }

    public sealed class InCodeAndSettings(Notebook notebook) : SlipTests(notebook)
    {
        private readonly Notebook notebook = notebook;

        [Theory]
        [InlineData(Code, 13, "public IResult Show", "pubic IResult Show", "CS")]
        [InlineData(Code, 7, "Index()\n    {", "Index()\n    ", "CS")]
        [InlineData(Code, 10, "Index(notes);\n    }", "Index(notes);\n    ", "} expected")]
        [InlineData(
            Code,
            19,
            "BadRequest();\n        }",
            "BadRequest();\n        ",
            "The { of line 18 is never closed"
        )]
        [InlineData(Code, 9, "ToListAsync();", "ToListAsync();}", "this } has no {")]
        [InlineData(Code, 9, "ToListAsync();", "ToListAsync()", "; expected")]
        [InlineData(Code, 22, "Delay(\"1s\")", "Delay(\"1s)", "CS1010")]
        [InlineData(Code, 5, ": Controller", ": Controler", "Did you mean 'Controller'?")]
        [InlineData(Code, 15, "string author", "strng author", "Did you mean 'string'?")]
        [InlineData(Code, 15, "Draft draft", "Drafd draft", "Did you mean 'Draft'?")]
        [InlineData(Code, 13, "IResult Show", "IResul Show", "Did you mean 'IResult'?")]
        [InlineData(Code, 5, "NotesDb db", "NoteDb db", "Did you mean 'NotesDb'?")]
        [InlineData(Code, 1, "EntityFrameworkCore;", "EntityFramworkCore;", "Did you mean 'EntityFrameworkCore'?")]
        [InlineData(Code, 13, "Show(int id)", "Show(int ix)", "Did you mean 'ix'?")]
        [InlineData(Code, 10, "Views.Notes.Index", "Views.Notes.Indx", "Did you mean 'Index'?")]
        [InlineData(Code, 24, "Routes.Notes.Show", "Routes.Note.Show", "Did you mean 'Notes'?")]
        [InlineData(Code, 22, "\"1s\"", "\"1z\"", "1z")]
        [InlineData(Model, 11, ": DbContext(", ": DbContxt(", "Did you mean 'DbContext'?")]
        [InlineData(Model, 3, "[Required] string", "[Required] strin", "Did you mean 'string'?")]
        [InlineData(Model, 3, "[Required]", "[Requird]", "Did you mean 'Required'?")]
        [InlineData(Job, 2, ": Job", ": Jbo", "Did you mean 'Job'?")]
        [InlineData(Job, 1, "\"1h\"", "\"1y\"", "LUDO7002")]
        public Task A_slip_in_CSharp_leads(string file, int line, string right, string wrong, string says) =>
            Leads(file, line, right, wrong, says);

        [Theory]
        [InlineData(1, "application.log", "application.lgo", "Did you mean 'application.log'?")]
        [InlineData(1, "WARN", "WARM", "LUDO3007")]
        [InlineData(2, "=en", "=e", "not a language code")]
        [InlineData(3, "1h", "1x", "not a duration")]
        [InlineData(4, "false", "fase", "neither true nor false")]
        [InlineData(5, "10MB", "1OMB", "not a size")]
        [InlineData(6, "db.url", "db.ulr", "Did you mean 'db.url'?")]
        [InlineData(6, "sqlite:", "sqlit:", "no database that Ludo knows")]
        [InlineData(7, "application.path", "application.pth", "LUDO3002")]
        public Task A_slip_in_the_conf_leads(int line, string right, string wrong, string says) =>
            Leads(Conf, line, right, wrong, says);

        [Fact]
        public async Task Three_errors_in_one_conf_are_all_listed() =>
            Assert.All(
                await notebook.Report(Conf, ("1h", "1x"), ("false", "fase"), ("application.path", "application.pth")),
                report =>
                    Assert.Matches(
                        @"(?s)^conf/application.conf\(3,.*application.conf\(4,.*application.conf\(7,",
                        report
                    )
            );
    }

    public sealed class InTemplatesRoutesAndScripts(Notebook notebook) : SlipTests(notebook)
    {
        [Theory]
        [InlineData(Template, 1, "List<Note>", "List<Ntoe>", "Did you mean 'Note'?")]
        [InlineData(Template, 1, "#{params", "#{parms", "params")]
        [InlineData(Template, 1, "List<Note>", "List<Note", "LUDO2005")]
        [InlineData(Template, 2, "main.html", "man.html", "main.html")]
        [InlineData(Template, 2, "'main.html' /}", "'main.html /}", "LUDO20")]
        [InlineData(Template, 3, "&{'title'}", "&{'title'", "LUDO2001")]
        [InlineData(Template, 3, "'title'", "'titel'", "Did you mean 'title'?")]
        [InlineData(Template, 4, "items:notes", "items:nots", "Did you mean 'notes'?")]
        [InlineData(Template, 4, "items:", "itms:", "items")]
        [InlineData(Template, 5, "#{card", "#{crd", "card")]
        [InlineData(Template, 5, "note:note /}", "note:note }", "LUDO20")]
        [InlineData(Template, 6, "#{/list}", "#{/lst}", "list")]
        [InlineData(Template, 7, "Count == 0", "Count = 0", "CS0200")]
        [InlineData(Template, 10, "Notes.show", "Notes.shw", "Notes.Show")]
        [InlineData(Template, 10, "Capacity}", "Capacity", "LUDO2001")]
        [InlineData(Layout, 1, "site.css", "site.cs", "site.css")]
        [InlineData(Layout, 2, "doLayout", "doLayot", "doLayout")]
        [InlineData(Tag, 1, "Note note", "Note noe", "Did you mean 'noe'?")]
        [InlineData(Tag, 2, "note.Text", "note.Txt", "Did you mean 'Text'?")]
        public Task A_slip_in_a_template_leads(string file, int line, string right, string wrong, string says) =>
            Leads(file, line, right, wrong, says);

        [Theory]
        [InlineData(3, "POST", "PSOT", "POST")]
        [InlineData(1, "Notes.index", "Note.index", "Did you mean 'Notes'?")]
        [InlineData(2, "Notes.show", "Notes.shw", "Did you mean 'Show'?")]
        [InlineData(2, "Notes.show", "Notes,show", "LUDO100")]
        [InlineData(2, "{id}", "{id", "LUDO1007")]
        [InlineData(2, "{id}", "{ids}", "Did you mean 'id'?")]
        [InlineData(4, "staticDir:public", "staticDir:pubic", "Did you mean 'public'?")]
        [InlineData(4, "staticDir:", "staticDr:", "staticDir")]
        public Task A_slip_in_the_routes_leads(int line, string right, string wrong, string says) =>
            Leads(Routes, line, right, wrong, says);

        [Theory]
        [InlineData(1, "title=", "title ", "LUDO3020")]
        [InlineData(2, "notes}}", "notes}", "LUDO3021")]
        [InlineData(3, "&{title}", "&{titl}", "LUDO3022")]
        [InlineData(4, "u00e9", "u0e9", "four hexadecimal digits")]
        public Task A_slip_in_the_messages_leads(int line, string right, string wrong, string says) =>
            Leads(MessagesFile, line, right, wrong, says);

        [Theory]
        [InlineData(1, "!Ups", "!Up", "Did you mean '-- !Ups'?")]
        [InlineData(2, "CREATE TABLE", "CREAT TABLE", "syntax error")]
        [InlineData(3, "KEY,", "KEY", "A comma may be missing")]
        [InlineData(4, "NOT NULL", "NOT NUL", "syntax error")]
        [InlineData(4, "DEFAULT ''", "DEFAULT '',", "Remove the comma")]
        [InlineData(5, ");\nCREATE", ")\nCREATE", "A ; may be missing")]
        [InlineData(7, "INTO Notes", "INTO Note", "no such table: Note")]
        [InlineData(8, "'first'", "'first", "never ends")]
        public Task A_slip_in_SQL_leads(int line, string right, string wrong, string says) =>
            Leads(Script, line, right, wrong, says);
    }
}
