using System.Globalization;
using System.Runtime.CompilerServices;

namespace Ludo.Data.Tests;

/// <summary>Runs these tests on a machine that writes 2,5 for 2.5, and is some hours and a half from UTC.</summary>
internal static class AwkwardMachine
{
    [ModuleInitializer]
    public static void SetUp()
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.GetCultureInfo("fr-FR");
        Environment.SetEnvironmentVariable("TZ", "America/St_Johns");
        TimeZoneInfo.ClearCachedData();
    }
}
