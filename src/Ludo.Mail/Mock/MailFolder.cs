using System.Globalization;
using MimeKit;

namespace Ludo.Mail;

/// <summary>The mailbox's messages as numbered files, which outlive a reload of the application.</summary>
internal sealed class MailFolder(string path)
{
    private const string Extension = ".eml";

    /// <summary>Oldest first.</summary>
    public IEnumerable<MimeMessage> Read() => Files().Select(file => MimeMessage.Load(file));

    /// <summary>Adds a message, and deletes the oldest ones beyond a number.</summary>
    public void Add(MimeMessage message, int maxMessages)
    {
        var files = Files();
        var last =
            files.Count == 0
                ? 0
                : long.Parse(Path.GetFileNameWithoutExtension(files[^1]), CultureInfo.InvariantCulture);
        var name = Path.Combine(path, (last + 1).ToString("D10", CultureInfo.InvariantCulture));

        // Renames a temporary file, so that a killed process leaves no partial message.
        message.WriteTo(name);
        File.Move(name, name + Extension);
        foreach (var old in files.SkipLast(maxMessages - 1))
            File.Delete(old);
    }

    public void Clear() => Files().ForEach(File.Delete);

    private List<string> Files() =>
        [
            .. Directory
                .CreateDirectory(path)
                .EnumerateFiles("*" + Extension)
                .Select(file => file.FullName)
                .Order(StringComparer.Ordinal),
        ];
}
