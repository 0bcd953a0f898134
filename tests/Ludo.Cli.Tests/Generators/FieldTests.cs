using CsCheck;
using Ludo.Cli.Generators;

namespace Ludo.Cli.Tests.Generators;

public sealed class FieldTests
{
    [Theory]
    [InlineData("scafold Note", "There is no kind 'scafold' to generate. Did you mean 'scaffold'?")]
    [InlineData("Note title:string", "The kinds are: scaffold, model,")]
    [InlineData("model Note --dryrun", "Did you mean '--dry-run'?")]
    [InlineData("scaffold", "See 'ludo generate scaffold --help'.")]
    [InlineData("model title:string", "'title:string' cannot be the name of a model.")]
    [InlineData("model Note title", "Write it as title:string.")]
    [InlineData("model Note title:strng", "unknown type 'strng'. Did you mean 'string'?")]
    [InlineData("model Note done:boolean", "Did you mean 'bool'?")]
    [InlineData("model Note at:geometry", "The types are: string, text,")]
    [InlineData("model Note title:string:uniqe", "Did you mean 'unique'?")]
    [InlineData("model Note title?:string", "belongs after the type: title:string?")]
    [InlineData("model Note state:enum", "Write it as state:enum=Open,Closed.")]
    [InlineData("model Note state:enum=a,A", "has the value A twice")]
    [InlineData("model Note done:bool:unique", "too few values")]
    [InlineData("model Note id:int", "Every model gets an Id.")]
    [InlineData("model Note note:text", "a field of its own name")]
    [InlineData("model Note user:references user_id:int", "both called UserId")]
    [InlineData("controller About about", "Call it 'index'")]
    public async Task A_mistake_is_named_with_its_fix(string words, string expected)
    {
        var call = await Call.Ludo(["generate", .. words.Split(' ')]);

        Assert.Equal((2, ""), (call.Status, call.Output));
        Assert.Contains(expected, call.Errors);
    }

    [Fact]
    public void Every_field_that_the_grammar_allows_is_read() =>
        Gen.Select(Seeded.Pick([.. FieldType.All]), Seeded.Pick("", "?"), Seeded.Pick("", ":index", ":INDEX"), Gen.Bool)
            .Holds(500, parts =>
            {
                var (type, mark, option, isMarkFirst) = parts;
                var argument = type == FieldType.Enum || type == FieldType.References ? "=Open" : "";

                var field = FieldParser.Parse(
                    $"due_on:{type.Name}{(isMarkFirst ? mark + argument : argument + mark)}{option}"
                );

                Assert.Equal(
                    ("DueOn", type, mark != "", option != ""),
                    (field.Name.Pascal, field.Type, field.IsOptional, field.IsIndexed)
                );
            });

    [Fact]
    public void Any_text_is_a_field_or_an_error() =>
        Seeded
            .Pick("a", "id", ":", ":", "?", "=", ",", "_", "enum", "references", "string", "unique", " ", "1")
            .Joined(0, 8)
            .Holds(5000, text =>
                Assert.True(
                    Record.Exception(() => FieldParser.ParseAll([text], "Note"))
                        is null
                            or LudoException { Id: "LUDO5070" }
                )
            );
}
