using Ludo.CompilerServices;

namespace Ludo.Forms.Tests;

public sealed class FormTypesTests
{
    [Fact]
    public void The_assembly_that_declares_a_form_describes_it_whichever_is_loaded_last()
    {
        var fromElsewhere = new Queue<FormMember>([Describe("other")]);

        FormTypes.Add<FormTypesTests>(static () => Describe("own"));
        FormTypes.Add<FormTypesTests>(fromElsewhere.Peek);

        Assert.Equal("own", FormTypes.Of<FormTypesTests>()!.Name);
    }

    [Fact]
    public async Task A_librarys_class_keeps_its_initial_flags_and_optional_values()
    {
        var library = new AppFiles
        {
            IsLibrary = true,
            ["Choices.cs"] =
                "public class Choices { public bool On { get; set; } = true; public int? Size { get; set; } = 5; }",
        };
        var files = new AppFiles
        {
            ["conf/routes"] = "GET / Pages.index",
            ["app/Pages.cs"] = "public class Pages : Controller { public IResult Index(Choices c) => Json(c); }",
            References = { library.Compile() },
        };
        await using var app = await files.Start();

        Assert.Equal("""{"on":true,"size":5}""", (await app.Get("/")).Body);
    }

    private static FormMember Describe(string name) => new(name, FormMemberKind.Structure, typeof(FormTypesTests));
}
