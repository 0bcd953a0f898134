namespace Ludo.Cli.Generators;

/// <summary>Writes a job, whose fields are its data, and a test.</summary>
internal sealed class JobGenerator : IGenerator
{
    private readonly Name name;
    private readonly List<Field> fields;

    public JobGenerator(string typedName, string[] typedFields)
    {
        name = Name.Parse(typedName, "a job");
        fields = FieldParser.ParseAll(typedFields, name.Pascal);
    }

    public void Generate(Generation generation)
    {
        generation.Code.Require("jobs", "Ludo.Jobs.Job");
        var type = generation.Placer.Place("jobs", Member.TypeNames(name.Pascal, fields));
        var values = new
        {
            name,
            type,
            fields = fields.ConvertAll(each => new Member(each, type)),
        };
        generation.KnownTypes.Add(type);
        generation.AddClass("jobs", type, "job/job.cs", values);
        generation.AddTest($"{type.Name}Tests", "job/tests.cs", values);
        var created = fields.Count > 0 ? $"new {type}(...)" : $"new {type}()";
        generation.Notes.Add($"Take IJobs in a controller, and start it with: await jobs.Enqueue({created});");
    }
}
