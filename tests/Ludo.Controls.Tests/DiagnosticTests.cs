namespace Ludo.Controls.Tests;

/// <summary>The mistakes that the compiler finds in a form's template and in its record.</summary>
public sealed class DiagnosticTests
{
    private const string Usings = "global using Ludo.Data; global using Ludo.Forms; global using Shop;\n";

    private static readonly string[] Templates =
    [
        "#{input 'titel' /}",
        "#{input 'memo.title' /}#{input 'Lines[0].Count' /}#{input 'prices[a.b]' /}#{field 'memo.to.town'}#{/field}",
        "#{input 'note.title' /}",
        "#{rows 'lines'}#{input 'count' /}#{input 'title' /}#{input 'title', form:form /}#{/rows}",
        "#{rows 'title' /}",
        "#{inputs titles:new[] { 1 } /}",
        "#{field 'titel'}#{/field}",
        "#{own 'to.twon' /}",
        "<input type=\"checkbox\" name=\"notify\">",
        "#{field 'archive'}<input type='checkbox' name='${field.Name}'>#{/field}",
        "#{field 'archive'}<input type=hidden name='${field.Name}' value=false><input type=checkbox "
            + "name='${field.Name}'>#{/field}",
        "<p title=\"#{input 'title' /}\">",
        "#{input 'title', items:form.Value.Lines, labelProperty:'Nmae' /}",
    ];

    private static readonly string[] Records =
    [
        "[FormFor<Ticket>] record A(string Titel);",
        "[FormFor<Ticket>] record B(int Title);",
        "[FormFor<Ticket>] record C(string? Title);",
        "[FormFor<Ticket>] record D(DateOnly Due);",
        "[FormFor<Ticket>] record E(List<long> TagIds);",
        "[FormFor<Ticket>] record F(List<FRow> Steps); record FRow(string Text);",
        "[FormFor<Ticket>] record G(List<GRow> Steps); record GRow(int? Id);",
        "[FormFor<Ticket>] record H(int Votes);",
        "record I([Unique] string Title) { Form<I>? Empty() => null; }",
        "[FormFor<Ticket>] record J([Unique(\"Team\")] string Title);",
        "[FormFor<Ticket>] record K([Required] string? Title, [Required] DateOnly? Due, [NotSaved] bool Agrees);",
        "[FormFor<Node>] record L(List<L> Parts); class Node { public int Id { get; set; } public List<Node> "
            + "Parts { get; } = []; }",
        "[FormFor<Note>] record M(int Id); class Note { public int Id { get; set; } public required string Text; }",
        "class N { [Odd] public int A { get; set; } Form<N>? None() => null; class Odd : ValidationAttribute; }",
        "[FormFor<Desk>] record O(List<ORow> Seats); record ORow(int? Id); class Desk { public List<Seat> Seats "
            + "{ get; } = []; } record Seat(int Id, string Owner);",
    ];

    private static readonly Lazy<IReadOnlyList<string>> Found = new(() =>
        new AppFiles
        {
            ["conf/routes"] = "POST /memos Memos.save",
            ["app/Memos.cs"] =
                Usings
                + """
                    namespace Shop;

                    public sealed record Line(int Count);
                    public sealed record Place(string Town);
                    public sealed record Memo(string Title, List<Line> Lines, Dictionary<string, int> Prices, Place To, bool Notify = true)
                    {
                        public bool Archive { get; set; } = true;
                    }

                    public sealed class Memos : Controller
                    {
                        public IResult Save(Form<Memo> memo) => Ok();
                    }

                    public sealed class Tag { public int Id { get; set; } }
                    public sealed class Step { public int Id { get; set; } public required string Text { get; set; } }
                    public sealed class Ticket
                    {
                        public string Title { get; set; } = "";
                        public DateOnly? Due { get; set; }
                        public int Votes { get; private set; }
                        public List<Tag> Tags { get; } = [];
                        public List<Step> Steps { get; } = [];
                    }
                    """,
            ["app/Records.cs"] = string.Join('\n', Records),
            ["app/views/tags/own.html"] = "#{params string name /}#{field name}#{/field}",
            ["app/views/ludo/row.html"] = "#{params FormRow row /}${row.Label}",
        }
            .WithEach(Templates, "#{params Form<Memo> form /}\n")
            .Compile()
            .Diagnostics
    );

    [Theory]
    [InlineData(0, "(2,9): error LUDO2070: Memo has no field 'titel'. Did you mean 'title'?")]
    [InlineData(1, null)]
    [InlineData(2, "(2,9): error LUDO2070: Memo has no field 'note'.")]
    [InlineData(3, "(2,42): error LUDO2070: Line has no field 'title'. It has count.")]
    [InlineData(4, "(2,8): error LUDO2070: #{rows} repeats for a list, and 'title' is none.")]
    [InlineData(5, "(2,10): error LUDO2070: Memo has no field 'titles'. Did you mean 'title'?")]
    [InlineData(6, "(2,9): warning LUDO2071: Memo has no field 'titel'. Did you mean 'title'?")]
    [InlineData(7, "(2,7): warning LUDO2071: Place has no field 'twon'. Did you mean 'town'?")]
    [InlineData(8, "(2,1): warning LUDO2072: An unticked box sends nothing, and 'Notify' is true by default")]
    [InlineData(9, "(2,1): warning LUDO2072: An unticked box sends nothing, and 'Archive' is true by default")]
    [InlineData(10, null)]
    [InlineData(11, "(2,11): error LUDO2031: #{input} writes HTML elements, and cannot stand")]
    [InlineData(12, "(2,56): error CS1061: 'Line' does not contain a definition for 'Nmae'")]
    public void A_template_has_just_the_diagnostic_of_its_mistake(int template, string? expected) =>
        AssertOnly($"app/views/t{template}.html", expected);

    [Theory]
    [InlineData(1, ",35): error LUDO4060: Ticket has no property 'Titel'. Did you mean 'Title'?")]
    [InlineData(2, ",32): error LUDO4060: The type of 'Title' is int here, and string in Ticket.")]
    [InlineData(3, ",36): error LUDO4060: 'Title' may be left empty, and Ticket needs a value.")]
    [InlineData(4, ",37): error LUDO4060: 'Due' of Ticket may be null, which a DateOnly cannot show.")]
    [InlineData(5, ",39): error LUDO4060: The keys in 'TagIds' are of type long, and that of Tag is int.")]
    [InlineData(6, ",39): error LUDO4060: A row of 'Steps' must say which Step it edits. Add 'int? Id' to FRow.")]
    [InlineData(7, ",54): error LUDO4060: Step requires 'Text', so GRow could not add one.")]
    [InlineData(8, ",32): error LUDO4060: 'Votes' of Ticket has no setter that a form may use.")]
    [InlineData(9, ",26): error LUDO4061: [Unique] is checked against an entity's rows, and I names none.")]
    [InlineData(10, ",52): error LUDO4060: [Unique] names 'Team', which is not a property of Ticket.")]
    [InlineData(11, null)]
    [InlineData(12, ",34): error LUDO4060: A row of 'Parts' must say which Node it edits.")]
    [InlineData(13, null)]
    [InlineData(14, null)]
    [InlineData(15, ",52): error LUDO4060: Seat requires 'Owner', so ORow could not add one.")]
    public void A_record_has_just_the_diagnostic_of_its_mistake(int line, string? expected) =>
        AssertOnly($"app/Records.cs({line},", expected?[1..]);

    [Fact]
    public void Markup_that_would_drop_the_fields_of_a_row_is_not_used() =>
        AssertOnly("app/views/ludo/row.html", "(1,1): warning LUDO2073: Ludo does not use this template");

    [Fact]
    public void No_mistake_leads_to_an_error_in_generated_code() =>
        Assert.All(Found.Value, line => Assert.StartsWith("app/", line));

    private static void AssertOnly(string place, string? expected)
    {
        var found = Found.Value.Where(line => line.StartsWith(place, StringComparison.Ordinal));
        if (expected is null)
            Assert.Empty(found);
        else
            Assert.StartsWith(place + expected, Assert.Single(found));
    }
}
