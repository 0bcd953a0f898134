using Ludo.Configuration;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Ludo.Mail;

/// <summary>Provides <see cref="IMailer"/> and the <see cref="Mailbox"/>, and <c>/@mail</c> in dev.</summary>
public sealed class MailModule : Module, IDeclaresSettings
{
    static IEnumerable<Setting> IDeclaresSettings.Settings => MailSettings.All;

    /// <inheritdoc/>
    public override void ConfigureServices(
        IServiceCollection services,
        LudoEnvironment environment,
        IConfiguration config
    )
    {
        // Under ludo run, this folder lasts for as long as that command does.
        var folder = config["ludo.dev.scratch"] is { Length: > 0 } scratch
            ? new MailFolder(Path.Combine(scratch, "mail"))
            : null;
        services.AddSingleton<MessageWriter>().AddSingleton(new Mailbox(folder));
        services.TryAddSingleton(provider => CreateMailer(provider, environment, config));
    }

    /// <inheritdoc/>
    public override void ConfigurePipeline(WebApplication app)
    {
        // An error in the conf stops the start, and not the first message.
        app.Services.GetRequiredService<IMailer>();
        if (app.Services.GetRequiredService<LudoEnvironment>().Mode == LudoMode.Dev)
            app.Use(new MailPage(app.Services.GetRequiredService<Mailbox>()).Serve);
    }

    // As in Play, prod ignores "mock", so that one file can say it beside %prod.mail.smtp.host.
    private static IMailer CreateMailer(IServiceProvider services, LudoEnvironment environment, IConfiguration config)
    {
        var hasHost = config[MailSettings.Host.Key] is { Length: > 0 };
        var isMock = "mock".Equals(MailSettings.Mode.Read(config), StringComparison.OrdinalIgnoreCase);
        if (environment.Mode != LudoMode.Prod && (isMock || !hasHost))
            return ActivatorUtilities.CreateInstance<MockMailer>(services);
        return hasHost
            ? ActivatorUtilities.CreateInstance<SmtpMailer>(services)
            : throw new LudoException(
                "LUDO7020",
                "In prod, mail needs a server, or it would be lost. Set mail.smtp.host, or LUDO_MAIL_SMTP_HOST."
            );
    }
}
