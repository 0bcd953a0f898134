using Microsoft.Extensions.Configuration;

namespace Ludo.TestKit;

/// <summary>The longest that a program takes to stop, which a supervisor has to allow for.</summary>
public static class StopLimit
{
    /// <summary>For the application in a folder, in prod mode, with these arguments and variables.</summary>
    public static TimeSpan Of(string folder, string[] args, Dictionary<string, string> variables)
    {
        Dictionary<string, string> withSecret = new(variables) { ["LUDO_APPLICATION_SECRET"] = new string('s', 32) };
        var conf = ConfigurationLoader.Load(folder, LudoMode.Prod, args, withSecret);
        using var stop = new GracefulStop(new ConfigurationBuilder().Add(conf.Source).Build());
        return stop.Limit;
    }
}
