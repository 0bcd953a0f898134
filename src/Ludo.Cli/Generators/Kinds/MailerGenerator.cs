namespace Ludo.Cli.Generators;

/// <summary>Writes a mail, whose fields are its data, with a template for HTML, one for text, and a test.</summary>
internal sealed class MailerGenerator : IGenerator
{
    private readonly Name name;
    private readonly List<Field> fields;

    public MailerGenerator(string typedName, string[] typedFields)
    {
        name = Name.Parse(typedName, "a mail").Without("mailer", "mail", "email");
        fields = FieldParser.ParseAll(typedFields, $"{name}Mail");
    }

    public void Generate(Generation generation)
    {
        generation.Code.Require("mail", "Ludo.Mail.Email");
        var type = generation.Placer.Place("mailers", Member.TypeNames($"{name}Mail", fields));
        var values = new
        {
            name,
            type,
            key = $"{name.Camel}Mail",
            fields = fields.ConvertAll(each => new Member(each, type)),
        };
        generation.KnownTypes.Add(type);
        generation.AddClass("mailers", type, "mailer/mail.cs", values);
        generation.AddFile($"app/views/Mails/{name.Camel}.html", "mailer/mail.html", values);
        generation.AddFile($"app/views/Mails/{name.Camel}.txt", "mailer/mail.txt", values);
        generation.AddMessages("mailer/messages", values);
        generation.AddTest($"{type.Name}Tests", "mailer/tests.cs", values);
        var created = fields.Count > 0 ? $"new {type}(...)" : $"new {type}()";
        generation.Notes.Add(
            $"Set mail.smtp.from, and send it with: await mailer.Send({created}.ToEmail(address, Messages));"
        );
    }
}
