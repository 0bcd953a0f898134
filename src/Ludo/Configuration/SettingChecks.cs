namespace Ludo.Configuration;

/// <summary>The checks that limits and intervals share.</summary>
public static class SettingChecks
{
    /// <summary>Refuses zero and less.</summary>
    public static Setting<int> Positive(this Setting<int> setting) =>
        setting.Must(static number => number > 0, $"It must be more than 0. The default is {setting.DefaultText}.");

    /// <summary>Refuses what a timer cannot wait for: less than 10 milliseconds, or more than 24 days.</summary>
    public static Setting<TimeSpan> Positive(this Setting<TimeSpan> setting) =>
        setting.Must(
            static length => length.TotalMilliseconds >= 10 && length.TotalDays <= 24,
            $"It must be from 10ms to 24d. The default is {setting.DefaultText}."
        );
}
