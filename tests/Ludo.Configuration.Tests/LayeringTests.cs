using System.Globalization;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Ludo.Configuration.Tests;

public sealed class LayeringTests
{
    [Fact]
    public void The_id_beats_the_file_the_environment_beats_the_id_and_the_command_line_beats_all()
    {
        using var folder = new ConfFolder("http.port=1\n%dev.http.port=2");
        Assert.Equal("2", folder.Read()["http.port"]);
        folder.Variables["LUDO_HTTP_PORT"] = "3";
        Assert.Equal("3", folder.Read()["http.port"]);
        Assert.All(["--http.port=4", "-Dhttp.port=4", "--play.server.http.port=4"], argument =>
            Assert.Equal("4", folder.Read(argument)["http.port"])
        );
        Assert.Equal("http://localhost:5", folder.Read("evolutions", "--urls", "http://localhost:5")["urls"]);
    }

    [Fact]
    public void A_variable_reaches_keys_that_its_name_cannot_spell()
    {
        using var folder = new ConfFolder("pool.max-size=1\nweb_encoding=a");
        (
            folder.Variables["LUDO_POOL_MAX_SIZE"],
            folder.Variables["LUDO_WEB_ENCODING"],
            folder.Variables["LUDO_MODULES_ENABLED"]
        ) = ("2", "b", "A,B");
        var config = folder.Read();

        Assert.Equal(("2", "b"), (config["pool.max-size"], config["web_encoding"]));
        Assert.Equal(["A", "B"], config.GetList("ludo.modules.enabled"));
    }

    [Fact]
    public void A_replaced_value_needs_no_variable_and_leaves_no_list_items()
    {
        using var folder = new ConfFolder("url = ${NOT_SET}\nlangs = [\"en\", \"fr\"]");
        var config = folder.Read("--url=x", "--langs=de");

        Assert.Equal("x", config["url"]);
        Assert.Equal(["de"], config.GetList("langs"));
        Assert.Empty(config.GetSection("langs").GetChildren());
    }

    [Fact]
    public void Play_2_names_set_the_same_settings()
    {
        using var folder = new ConfFolder(
            "play { http.context = /shop, server.http.port = 81, i18n.langs = [en, pt-BR], pool = 4 }"
        );
        var config = folder.Read();

        Assert.Equal(
            ("/shop", "81", "4", "4"),
            (config["http.path"], config["http.port"], config["ludo.pool"], config["play.pool"])
        );
        Assert.Equal(["en", "pt-BR"], config.GetSection("application.langs").Get<string[]>()!);
    }

    [Theory]
    [InlineData("engine=on\nengine.pool.size=4\nengine.hosts.0=a\nengine.hosts.1=b")]
    [InlineData("engine { pool.size = 4, hosts = [a, b] }")]
    public void Sections_and_options_binding_work(string text)
    {
        using var folder = new ConfFolder(text);
        var config = folder.Read();
        var engine = config.GetSection("engine").Get<Engine>()!;

        Assert.All(
            [config["engine.pool.size"], config["Engine:Pool:Size"], config.GetSection("engine.pool")["size"]],
            size => Assert.Equal("4", size)
        );
        Assert.Equal(4, engine.Pool.Size);
        Assert.Equal(["a", "b"], engine.Hosts);
    }

    [Theory]
    [InlineData("Logging:LogLevel:Microsoft.AspNetCore = Error")]
    [InlineData("%dev.Logging:LogLevel:Microsoft.AspNetCore=Error")]
    [InlineData("Logging.LogLevel.Microsoft.AspNetCore=Error")]
    [InlineData("Logging { LogLevel { \"Microsoft.AspNetCore\" = Error } }")]
    [InlineData("", "--Logging:LogLevel:Microsoft.AspNetCore=Error")]
    public void A_logging_category_keeps_its_dots(string text, params string[] args)
    {
        using var folder = new ConfFolder(text);
        using var services = new ServiceCollection()
            .AddLogging(logging => logging.AddConfiguration(folder.Read(args).GetSection("Logging")).AddConsole())
            .BuildServiceProvider();
        var loggers = services.GetRequiredService<ILoggerFactory>();

        Assert.False(loggers.CreateLogger("Microsoft.AspNetCore.Routing").IsEnabled(LogLevel.Warning));
        Assert.True(loggers.CreateLogger("Shop").IsEnabled(LogLevel.Warning));
    }

    [Theory]
    [InlineData("http.prot", "http.port")]
    [InlineData("aplication.name", "application.name")]
    [InlineData("application.base_url", "application.baseUrl")]
    [InlineData("play.modules.enable", "play.modules.enabled")]
    [InlineData("play.http.secret.kye", "play.http.secret.key")]
    [InlineData("HTTP.Port", null)]
    [InlineData("http.host", null)]
    [InlineData("https.port", null)]
    [InlineData("smtp.port", null)]
    [InlineData("application.title", null)]
    public void A_misspelt_framework_key_gets_a_warning_and_the_applications_own_keys_do_not(string key, string? meant)
    {
        using var folder = new ConfFolder($"\n  {key}=1");
        Assert.Equal(
            meant is null
                ? []
                :
                [
                    $"conf/application.conf(2,3): warning LUDO3009: There is no setting '{key}'. Did you mean '{meant}'?",
                ],
            folder.Load().Warnings
        );
    }

    [Fact]
    public void The_file_cannot_choose_the_mode()
    {
        using var folder = new ConfFolder("application.mode=prod");
        Assert.Equal("dev", folder.Read()["application.mode"]);
        Assert.Contains("warning LUDO3012", Assert.Single(folder.Load().Warnings));
    }

    [Fact]
    public void Another_file_can_stand_in_for_the_usual_one()
    {
        using var folder = new ConfFolder("a = 1\nb = 1").With("live.conf", "include \"application\"\na = 2");

        Assert.All(["--config.file=conf/live.conf", "--config.resource=live.conf"], argument =>
            Assert.Equal("21", folder.Read(argument)["a"] + folder.Read(argument)["b"])
        );
        Assert.StartsWith("error LUDO3004:", folder.Error("--config.file=absent.conf"));
    }

    [Fact]
    public void Nothing_depends_on_the_culture_or_on_the_letter_case_of_the_file_name()
    {
        CultureInfo.CurrentCulture = new CultureInfo("tr-TR");
        using var folder = new ConfFolder().With("Application.conf", "wait=1.5 MINUTES\ninvoice.id=1");
        folder.Variables["LUDO_INVOICE_ID"] = "2";

        Assert.Equal("2", folder.Read()["INVOICE.ID"]);
        Assert.Equal(TimeSpan.FromSeconds(90), folder.Read().GetDuration("wait", default));
    }

    [Fact]
    public void Build_output_is_dev_only_while_its_project_is_there()
    {
        using var folder = new ConfFolder();
        var output = Directory.CreateDirectory(Path.Combine(folder.Root, "bin")).FullName;
        Assert.Equal((output, LudoMode.Prod), ApplicationLocation.Find(output, "Shop"));

        File.WriteAllText(Path.Combine(output, "Shop.ludo-dev"), "../Shop.csproj\n");
        Assert.Equal((output, LudoMode.Prod), ApplicationLocation.Find(output, "Shop"));

        File.WriteAllText(Path.Combine(folder.Root, "Shop.csproj"), "");
        Assert.Equal((folder.Root, LudoMode.Dev), ApplicationLocation.Find(output, "Shop"));
    }

    private sealed record Engine(Pool Pool, string[] Hosts);

    private sealed record Pool(int Size);
}
