using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Mail.Tests;

/// <summary>An application with one mail template, and the message that the tests vary.</summary>
internal static class MailApp
{
    private static readonly Lazy<CompiledApp> Compiled = new(() =>
        new AppFiles
        {
            ["conf/routes"] =
                "GET /orders/{id} Orders.show\nGET /address Orders.address\nGET /public/ staticDir:public",
            ["conf/application.conf"] =
                "application.baseUrl=https://shop.test\napplication.langs=en,fr\nmail.smtp.from=shop@shop.test",
            ["conf/messages"] = "thanks=Thanks",
            ["conf/messages.fr"] = "thanks=Merci",
            ["public/images/logo.png"] = "picture",
            ["app/views/Mails/receipt.html"] =
                """#{params string name /}#{embeddedImage 'logo.png', alt:'Shop' /}<a href="@@{Orders.show(12)}">${name}</a>""",
            ["app/views/Mails/receipt.txt"] = "Sizes:\n.5 litre\n.\n&{'thanks'}\n",
            ["app/views/Mails/note.txt"] = "#{params string text /}${text}",
            ["app/views/Mails/due.txt"] = "#{params DateTime at /}${at}",
            ["app/Orders.cs"] = """
                public sealed class Orders : Controller
                {
                    public IResult Show(int id) => Receipt();
                    public IResult Address([EmailAddress] string to) => Ok();
                    public static View Receipt() => Views.Mails.Receipt("<Zoë>");
                    public static View Note(string text) => Views.Mails.Note(text);
                    public static View Due(DateTime at) => Views.Mails.Due(at);
                }
                """,
        }.Compile()
    );

    public static Email Receipt =>
        new()
        {
            To = ["ada@example.org"],
            Subject = "Reçu nº 12",
            Body = Compiled.Value.Invoke<View>("Orders", "Receipt"),
        };

    public static View Note(string text) => Compiled.Value.Invoke<View>("Orders", "Note", text);

    public static View Due(DateTime at) => Compiled.Value.Invoke<View>("Orders", "Due", at);

    public static Task<RunningApp> Start(LudoMode mode, params string[] settings) =>
        Compiled.Value.Start(new() { Mode = mode, Args = settings });

    public static Task Mail(this RunningApp app, Email email) =>
        app.Host.Services.GetRequiredService<IMailer>().Send(email);
}
