using System.Text;
using Microsoft.Extensions.Configuration;

namespace Ludo.Configuration.Tests;

/// <summary>An application folder on disk that holds only configuration.</summary>
internal sealed class ConfFolder : IDisposable
{
    public ConfFolder(string? applicationConf = null)
    {
        if (applicationConf is not null)
            With("application.conf", applicationConf);
    }

    public string Root { get; } = Directory.CreateTempSubdirectory("ludo-conf-").FullName;

    public Dictionary<string, string> Variables { get; } = [];

    public LudoMode Mode { get; set; } = LudoMode.Dev;

    public static string? ValueOf(string key, string text)
    {
        using var folder = new ConfFolder(text);
        return folder.Read()[key];
    }

    public static string ErrorOf(string text)
    {
        using var folder = new ConfFolder(text);
        return folder.Error();
    }

    public ConfFolder With(string name, string text) => With(name, Encoding.UTF8.GetBytes(text));

    public ConfFolder With(string name, byte[] content)
    {
        var path = Path.Combine(Root, "conf", name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, content);
        return this;
    }

    public LoadedConfiguration Load(params string[] args) => ConfigurationLoader.Load(Root, Mode, args, Variables);

    public IConfigurationRoot Read(params string[] args) => new ConfigurationBuilder().Add(Load(args).Source).Build();

    public string Error(params string[] args) => Assert.Throws<LudoException>(() => Load(args)).Message;

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
