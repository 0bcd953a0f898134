using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace Ludo.TestKit;

/// <summary>
/// A file for the generator, decoded as the C# compiler decodes one: by its mark, else UTF-8, else Latin-1.
/// </summary>
public sealed class MemoryFile(string path, byte[] content) : AdditionalText
{
    public override string Path => path;

    public override SourceText GetText(CancellationToken cancellationToken = default)
    {
        try
        {
            return SourceText.From(content, content.Length, new UTF8Encoding(false, throwOnInvalidBytes: true));
        }
        catch (DecoderFallbackException)
        {
            return SourceText.From(content, content.Length, Encoding.Latin1);
        }
    }
}
