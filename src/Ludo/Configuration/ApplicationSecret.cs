using System.Security.Cryptography;
using System.Text;

namespace Ludo;

/// <summary>
/// Makes sure that an application has a secret: its own in prod, and otherwise one made for this copy of it.
/// </summary>
internal static class ApplicationSecret
{
    public const string Key = "application.secret";
    private const int MinLength = 32;

    /// <summary>Letters and digits only, which need no quoting in a shell or in either conf grammar.</summary>
    public static string Create() =>
        RandomNumberGenerator.GetString("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789", 64);

    public static ConfEntry Choose(ConfEntry? given, LudoEnvironment environment, List<string> warnings)
    {
        // "changeme" is what a new Play 2 application has.
        var isSet = !string.IsNullOrWhiteSpace(given?.Value) && given.Value != "changeme";
        if (environment.Mode != LudoMode.Prod)
            return isSet
                ? given!
                : new ConfEntry(Key.Split('.'), LoadDevSecret(environment.RootPath, warnings), default, default);
        if (given?.Value?.Length >= MinLength && isSet)
            return given;

        var at = given?.ValueAt ?? default;
        var cause = isSet ? $"is shorter than {MinLength} characters" : "is not set";
        throw at.Error(
            ConfDiagnostics.NoSecret,
            $"{at.Name(Key)} {cause}, and prod mode does not start without a strong secret. "
                + "Make one with 'ludo secret', and put it in the environment variable LUDO_APPLICATION_SECRET."
        );
    }

    private static string LoadDevSecret(string rootPath, List<string> warnings)
    {
        // An application that a test makes in memory has no folder.
        if (!Directory.Exists(rootPath))
            return Create();
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return ReadOrCreate(Directory.CreateDirectory(Path.Combine(rootPath, ".ludo")).FullName);
            }
            catch (IOException) when (attempt < 20)
            {
                Thread.Sleep(10);
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                warnings.Add(
                    default(ConfLocation).Warning(
                        ConfDiagnostics.SecretNotKept,
                        $".ludo/secret cannot be written, so sessions end at each restart. "
                            + $"Make the folder writable, or set '{Key}'."
                    )
                );
                return Create();
            }
        }
    }

    // Of several processes that start together, the first to lock the file writes it, and the others try again and read
    // it.
    private static string ReadOrCreate(string folder)
    {
        var options = new FileStreamOptions
        {
            Mode = FileMode.OpenOrCreate,
            Access = FileAccess.ReadWrite,
            Share = FileShare.None,
        };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        using var file = new FileStream(Path.Combine(folder, "secret"), options);
        using var reader = new StreamReader(file);
        if (reader.ReadToEnd().Trim() is { Length: >= MinLength } kept)
            return kept;

        // The folder ignores itself, so the secret stays out of git whatever the application's own .gitignore says.
        File.WriteAllText(Path.Combine(folder, ".gitignore"), "*\n");
        var secret = Create();
        file.SetLength(0);
        file.Write(Encoding.ASCII.GetBytes(secret + "\n"));
        return secret;
    }
}
