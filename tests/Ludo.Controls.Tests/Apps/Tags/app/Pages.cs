public enum Stage
{
    Draft,
    InReview,

    [Display(Name = "Out now")]
    Published,
}

[Flags]
public enum Days
{
    None = 0,
    Mon = 1,
    Wed = 4,
}

public sealed record Line(string Text, int Count);

public sealed record Post(
    [Length(3, 80), Display(Name = "Heading")] string Title,
    [DataType(DataType.Password)] string? Password,
    [Range(0, 10, MinimumIsExclusive = true)] int? Stars,
    [FileExtensions(Extensions = "png, jpg")] List<Upload> Photos,
    [AllowedValues("S", "M")] string? Size,
    Stage Stage,
    Days Days,
    List<Line> Lines
);

// No action takes it.
public sealed record Memo(string Title);

public sealed record Outline(string Title, List<Outline> Parts, Outline? Next, List<bool> Ticks);

public sealed record Page(int Number, int Pages);

public sealed class Pages : Controller
{
    public IResult Empty(string view) => Views.Post(new Form<Post>(), view, Routes.Pages.Sent(view));

    public IResult Sent(string view, Form<Post> form)
    {
        if (view == "lines" && form.Value.Lines is [_, _])
            form.AddError("lines[1].text", "Second");
        return Views.Post(form, view, Routes.Pages.Sent(view));
    }

    public IResult Flags(Days days) => Text($"{days}");

    public IResult Plain(Post post) => Text("saved");

    public IResult Memo() => Text(Form.Of(new Memo("Tea"))["title"].Value!);

    public IResult Filled() =>
        Views.Post(
            Form.Of(new Post("a", "hidden", 1, [], "XL", Stage.InReview, Days.Mon | Days.Wed, [])),
            "select",
            Routes.Pages.Plain()
        );

    public IResult Outline() => Views.Outline(new Form<Outline>());

    public IResult Pager(int pages, int page = 1) => Views.Pager(new Page(page, pages));
}
