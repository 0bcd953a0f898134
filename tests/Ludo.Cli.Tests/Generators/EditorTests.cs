using System.Text;
using Ludo.Cli.Generators;

namespace Ludo.Cli.Tests.Generators;

public sealed class EditorTests
{
    private const string Routes = "GET /notes Notes.index\nDELETE /notes/{id} Notes.delete";
    private const string Link = """<a href="@{Notes.index()}">&{'notes'}</a>""";

    [Theory]
    [InlineData("utf-8", false, "\n")]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-32", true, "\n")]
    [InlineData("latin1", false, "\r\n")]
    public void A_file_keeps_its_encoding_and_line_ends(string name, bool hasMark, string newLine)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] Saved(string text) =>
            [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text.Replace("\n", newLine))];
        var file = new TextFile("routes", Saved("# Café\n*      /{page}      Pages.show\n"));

        RoutesEditor.Add(file, "GET /é Notes.index");

        Assert.Equal(
            Saved("GET    /é           Notes.index\n\n# Café\n*      /{page}      Pages.show\n"),
            file.ToBytes()
        );
    }

    [Fact]
    public void A_letter_that_the_encoding_lacks_is_an_error()
    {
        var file = new TextFile("conf/messages", Encoding.Latin1.GetBytes("a=Café\n"));

        MessagesEditor.Add(file, "b=茶");

        Assert.Contains("Save it as UTF-8", Assert.Throws<LudoException>(file.ToBytes).Message);
    }

    [Theory]
    [InlineData("GET / A.b", "GET / A.b\n\nGET    /notes       Notes.index\nDELETE /notes/{id}  Notes.delete\n")]
    [InlineData("GET\t/\tA.b\n", "GET\t/\tA.b\n\nGET\t/notes\tNotes.index\nDELETE\t/notes/{id}\tNotes.delete\n")]
    [InlineData(
        "GET /all Notes.index\n+ nocsrf\n-> / api.Routes\n",
        "GET /all Notes.index\nDELETE /notes/{id}  Notes.delete\n\n+ nocsrf\n-> / api.Routes\n"
    )]
    public void Routes_fit_into_the_file(string before, string after) =>
        Assert.Equal(after, Edited(before, file => RoutesEditor.Add(file, Routes)));

    [Fact]
    public void An_address_that_is_taken_is_refused()
    {
        var error = Assert.Throws<LudoException>(() =>
            Edited("\nDELETE /notes/:key Api.remove", file => RoutesEditor.Add(file, Routes))
        );

        Assert.StartsWith(
            "conf/routes(2,1): error LUDO5071: DELETE /notes/{id} already leads to Api.remove.",
            error.Message
        );
    }

    [Fact]
    public void A_message_that_is_there_keeps_its_text() =>
        Assert.Equal(
            "save = Store\n#new=Old\n\nnew=New\n",
            Edited("save = Store\n#new=Old\n", file => MessagesEditor.Add(file, "save=Save\n\nnew=New\n"))
        );

    [Theory]
    [InlineData("  <nav>\n  </nav>", "  <nav>\n    LINK\n  </nav>")]
    [InlineData("<nav>\n\t<ul>\n\t</ul>\n</nav>", "<nav>\n\t<ul>\n\t\t<li>LINK</li>\n\t</ul>\n</nav>")]
    [InlineData("<!-- <nav></nav> --><NAV>a</NAV><nav></nav>", "<!-- <nav></nav> --><NAV>a LINK</NAV><nav></nav>")]
    [InlineData(
        "<body class=\"${a > b}\">\n</body>",
        "<body class=\"${a > b}\">\n  <nav>\n    LINK\n  </nav>\n</body>"
    )]
    [InlineData("<nav>#{a @Notes.index()}All#{/a}</nav>", "<nav>#{a @Notes.index()}All#{/a}</nav>")]
    public void The_link_goes_into_the_navigation(string before, string after) =>
        Assert.Equal(
            after.Replace("LINK", Link),
            Edited(before, file => LayoutEditor.AddLink(file, "Notes.index", "notes"))
        );

    [Theory]
    [InlineData("class Db(O o) : DbContext(o);\n", "class Db(O o) : DbContext(o)\n{\n    SET\n}\n")]
    [InlineData("class Db : DbContext { }\n", "class Db : DbContext\n{\n    SET\n}\n")]
    [InlineData("class Db {\n  void M() { }\n}", "class Db {\n  SET\n\n  void M() { }\n}")]
    [InlineData(
        "class Db\n{\n\tDbSet<A> A => a; // a\n\tint B;\n}",
        "class Db\n{\n\tDbSet<A> A => a; // a\n\n\tSET\n\tint B;\n}"
    )]
    [InlineData(
        "class Db\n{\n  DbSet<A> A => a;\n  DbSet<B> B => b;\n}",
        "class Db\n{\n  DbSet<A> A => a;\n  DbSet<B> B => b;\n  SET\n}"
    )]
    [InlineData(
        "\uFEFF// class Db {}\nclass A { }\nclass Db\n{\n}",
        "\uFEFF// class Db {}\nclass A { }\nclass Db\n{\n    SET\n}"
    )]
    public void A_set_is_added_in_the_style_of_its_context(string before, string after)
    {
        var context = new DataContext(new TypeName("", "Db"), "Db.cs", [], IsNew: false);

        var edited = Edited(before, file => context.AddSet(file, new TypeName("", "Note"), "Notes"));

        Assert.Equal(after.Replace("SET", "public DbSet<Note> Notes => Set<Note>();"), edited);
    }

    private static string Edited(string text, Action<TextFile> edit)
    {
        var file = new TextFile("file", Encoding.UTF8.GetBytes(text));
        edit(file);
        return file.Text;
    }
}
