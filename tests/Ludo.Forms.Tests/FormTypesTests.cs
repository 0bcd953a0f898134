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

    private static FormMember Describe(string name) => new(name, FormMemberKind.Structure, typeof(FormTypesTests));
}
