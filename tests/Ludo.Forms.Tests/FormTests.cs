using System.Text.RegularExpressions;

namespace Ludo.Forms.Tests;

public sealed class FormTests(FormTests.Fixture fixture) : IClassFixture<FormTests.Fixture>
{
    private const string Good = "name=Tea&lines[0].count=1&password=a&again=a";

    private readonly RunningApp app = fixture.App;

    [Theory]
    [InlineData("name=ab", "name: Name must have at least 3 characters.")]
    [InlineData("name=Teapots!", "name: Name must have at most 7 characters.")]
    [InlineData("name=", "name: Name is required.")]
    [InlineData("name=taken", "name: Name is taken, like 2 others.")]
    [InlineData("name=coffee", "name: We sell no {0} coffee.")]
    [InlineData("name=odd", "name: Name cannot be odd.")]
    [InlineData("replyTo=x", "replyTo: Reply to must be an email address.")]
    [InlineData("lines[1].count=0.6", "lines[1].count: Quantity must be between 1 and 9.")]
    [InlineData("lines[1].count=1&lines[2].count=1", "lines: Lines: at most 2, please.")]
    [InlineData("again=b", "again: Again must be the same as Password.")]
    public async Task Each_rule_gives_an_error_under_the_name_of_its_field(string fields, string expected) =>
        Assert.Equal(
            [expected],
            (
                await app.Post(
                    "/api",
                    $"{fields}&{(fields.StartsWith("name", StringComparison.Ordinal) ? Good[9..] : Good)}"
                )
            ).Errors()
        );

    [Fact]
    public async Task A_good_form_has_its_value() =>
        Assert.Equal("200 Tea 1", $"{await app.Post("/api", Good + "&replyTo=")}");

    [Fact]
    public async Task Errors_and_labels_are_translated_and_a_general_translation_beats_precise_english() =>
        Assert.Equal(
            ["lines[0].count: Quantité est faux", "name: Il manque : Nom", "replyTo: Reply to est faux"],
            (await app.Post("/api", "replyTo=x&lines[0].count=10&password=a&again=a", "Accept-Language: fr"))
                .Errors()
                .Order(StringComparer.Ordinal)
        );

    [Fact]
    public async Task A_form_with_errors_is_shown_again_as_it_was_typed() =>
        Assert.Equal(
            """
            <form method="post" action="/orders/7?x-http-method-override=PUT" enctype="multipart/form-data" id="f">[token]<script src="/@ludo/forms-1.js" defer></script>
            2: <li class="odd">Name must have at least 3 characters.</li><li class="even">Quantity must be a number such as 1234.5.</li>
            <input id="name" name="name" value="&lt;b" class="hasError">Name must have at least 3 characters.
            <input id="form_lines_0_count" name="form.lines[0].count" value="1,5" class="hasError">Quantity must be a number such as 1234.5.
            bad hasError Quantity must have at least 3 characters.
            <select name="size" id="size"><option value="">-</option><option value="Small">Small</option><option value="Large" selected>Large</option></select>
            <select name="shop" id="shop" size="2"><option value="1">a&amp;b</option><option value="2" selected>c</option></select>
            </form>
            """,
            Page(
                await app.Post(
                    "/orders/7?x-http-method-override=PUT",
                    "name=<b&lines[0].count=1,5&size=large&password=a&again=a"
                )
            )
        );

    [Fact]
    public async Task A_form_is_filled_from_a_value_as_inputs_take_it()
    {
        var page = Page(await app.Get("/edit", "Accept-Language: fr"));

        Assert.Contains(
            "value=\"Tea\" class=\"\">\n<input id=\"form_lines_0_count\" name=\"form.lines[0].count\" value=\"2.75\"",
            page,
            StringComparison.Ordinal
        );
        Assert.Contains("good  \n", page, StringComparison.Ordinal);
        Assert.Contains("\"Large\" selected", page, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_filled_form_writes_dates_and_lists_as_they_are_bound() =>
        Assert.Equal("2027-05-01T22:15:00 1,2", (await app.Get("/filled")).Body);

    [Fact]
    public async Task A_form_can_cross_a_redirect_without_its_password_or_says_which_field_is_too_long()
    {
        var kept = await app.Post("/keep", "name=ab&lines[0].count=x&password=hush");

        Assert.Equal("ab x  Quantity must be a number such as 1234.5.", (await app.Get("/kept", kept.Cookies())).Body);
        (await app.Post("/keep", "name=ab&body=" + new string('x', 6000))).Is(
            500,
            "With 'form.body#0', the cookie LUDO_FLASH would take 8"
        );
    }

    [Fact]
    public async Task A_token_goes_only_into_a_form_that_posts_to_this_site() =>
        Assert.Equal(
            """
            <form method="get" action="/find?page=2"><input type="hidden" name="page" value="2"></form>
            <form method="post" action="https://other.example/pay"><script src="/@ludo/forms-1.js" defer></script></form><form method="post" action="/\other.example"></form>
            <form method="post" action="/local">[token]</form><form method="post">[token]</form>[token]
            <span hidden><template><form method="post" action="/orders/1?x-http-method-override=PUT" hidden>[token]</form></template></span>
            """
                + """
                <a href="#" onclick="[submit]"></a>
                other-ab
                """,
            Regex.Replace(Page(await app.Get("/kinds")), "(?<=onclick=\")[^\"]+", "[submit]")
        );

    [Theory]
    [InlineData("#{form @Pages.find(), method:'FETCH'}#{/form}", "(1,30): error LUDO2012")]
    [InlineData("<a title=\"#{form}#{/form}\">", "error LUDO2031")]
    [InlineData("#{field}#{/field}", "error LUDO2013")]
    [InlineData("#{select 'a', items:new[] { 'a' }, labelProperty:'Nmae' /}", "error CS1061")]
    [InlineData("#{jsAction @Pages.find(':page') /}", "error LUDO2031")]
    [InlineData("<script>#{jsAction @Pages.show() /}</script>", "Give each one: @Pages.Show(':id').")]
    [InlineData("<script>#{jsAction @Pages.find(pgae:':a') /}</script>", "Did you mean 'page'?")]
    [InlineData(
        "&{'validation.requierd'}",
        "(1,3): warning LUDO2023: No messages file has the key 'validation.requierd', so the page shows the key itself. Did"
    )]
    public void A_wrong_tag_or_key_is_reported_in_its_template(string template, string expected)
    {
        var compiled = new AppFiles
        {
            ["conf/routes"] = "GET /find Pages.find\nGET /{id} Pages.show",
            ["app/Pages.cs"] =
                "public sealed class Pages : Controller { public IResult Find(int page = 1) => Ok(); public IResult Show(long id) => Ok(); }",
            ["app/views/page.html"] = template,
        }.Compile();

        Assert.NotEmpty(compiled.Diagnostics);
        Assert.All(compiled.Diagnostics, line =>
            Assert.Matches($"^app/views/page.html.*{Regex.Escape(expected)}", line)
        );
    }

    private static string Page(Reply reply) =>
        Regex.Replace(reply.Body, "<input type=\"hidden\" name=\"authenticityToken\" value=\"[\\w-]{43}\">", "[token]");

    public sealed class Fixture()
        : AppFixture(
            new AppFiles
            {
                ["conf/application.conf"] = "application.langs=en,fr",
                ["conf/messages"] = "count=Quantity\ntaken=%s is taken, like %d others.",
                ["conf/messages.fr"] =
                    "name=Nom\ncount=Quantité\nvalidation.required=Il manque : %s\nvalidation.invalid={0} est faux",
                ["conf/routes"] = "PUT /orders/{id} Pages.save\nGET /find Pages.find\n* /{action} Pages.{action}",
                ["app/views/tags/input.html"] =
                    """
                    #{params string name /}#{field name}<input id="${field.id}" name="${field.name}" value="${field.value}" class="${field.errorClass}">
                    """
                    + """
                    ${field.error}#{/field}
                    """,
                ["app/views/edit.html"] =
                    """
                    #{params Form<Order> form /}#{form @Pages.save(7), id:'f'}${'\n'}
                    """
                    + """
                    #{ifErrors}${errors.Count}: #{errors}<li class="${error_parity}">${error}</li>#{/errors}#{/}

                    #{input 'name' /}

                    #{input 'form.lines[0].count' /}

                    #{ifError 'name'}bad#{/ifError}#{else}good#{/else} #{errorClass 'NAME' /} #{error 'name', field:'count' /}

                    #{select 'size', items:Enum.GetValues<Size>()}#{option ''}-#{/option}#{/select}

                    #{select 'shop', items:new[] { (Id: 1, Name: 'a&b'), (Id: 2, Name: 'c') }, labelProperty:'name', value:2, size:2 /}

                    #{/form}
                    """,
                ["app/views/kinds.html"] = """
                #{params Form<Order> first, Form<Order> second /}#{form @Pages.find(2) /}

                #{form 'https://other.example/pay' /}#{form '/\\other.example' /}

                #{form '/local' /}#{form /}#{authenticityToken /}

                #{a @Pages.save(1) /}

                #{errors form:second}${error.Field}#{/errors}#{ifErrors}wrong#{/ifErrors}-#{field 'name', form:second, as:'f'}${f.Value}#{/field}
                """,
                ["app/Pages.cs"] = """
                public enum Size { Small, Large }
                public sealed record Line([Range(1, 9)] decimal Count);

                public sealed class NotOddAttribute : ValidationAttribute
                {
                    protected override ValidationResult? IsValid(object? value, ValidationContext context) =>
                        value is "odd" && context.ObjectInstance is Order ? new($"{context.DisplayName} cannot be odd.") : null;
                }

                public sealed record Order(
                    [StringLength(7, MinimumLength = 3), NotOdd] string Name,
                    [MaxLength(2, ErrorMessage = "{0}: at most {1}, please.")] List<Line> Lines,
                    string Password = "",
                    [property: Compare("Password")] string Again = "",
                    [property: EmailAddress] string? ReplyTo = null,
                    Size? Size = null,
                    DateTimeOffset? At = null,
                    int[]? Days = null,
                    Upload? Photo = null) : IValidatableObject
                {
                    public IEnumerable<ValidationResult> Validate(ValidationContext context) =>
                        Name == "coffee" ? [new("We sell no {0} coffee.", [nameof(Name)])] : [];
                }

                public sealed class Pages : Controller
                {
                    private static readonly Order Stored =
                        new("Tea", [new(2.75m)], Size: Size.Large, At: new(2027, 5, 2, 7, 15, 0, TimeSpan.FromHours(9)), Days: [1, 2]);

                    public IResult Find(int page = 1) => Ok();
                    public IResult Save(long id, Form<Order> form) => Views.Edit(form);
                    public IResult Edit() => Views.Edit(Form.Of(Stored));
                    public IResult Filled() => Text($"{Form.Of(Stored)["at"].Value} {string.Join(',', Form.Of(Stored)["days"].Values)}");
                    public IResult Keep(Form<Order> form) { Flash.KeepForm(form); return Ok(); }

                    public IResult Kept()
                    {
                        var form = Flash.KeptForm<Order>();
                        return Text($"{form["name"].Value} {form["lines[0].count"].Value} {form["password"].Value} {form["lines[0].count"].Error}");
                    }

                    public IResult Kinds()
                    {
                        var second = Form.Of(Stored with { Name = "ab" });
                        second.AddError("other", "No.");
                        return Views.Kinds(new Form<Order>(), second);
                    }

                    public IResult Api(Form<Order> form)
                    {
                        if (form.Value.Name == "taken") form.AddError("name", "taken", 2);
                        return form.HasErrors ? BadRequest(form) : Text($"{form.Value.Name} {form.Value.Lines[0].Count}");
                    }
                }
                """,
            }
        );
}
