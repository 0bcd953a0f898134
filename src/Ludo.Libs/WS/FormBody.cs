using System.Collections.Immutable;
using System.Net.Http.Headers;
using System.Text;

namespace Ludo.Libs;

/// <summary>A form, written as a browser writes one: URL-encoded, or multipart once it has a file.</summary>
internal sealed record FormBody(ImmutableArray<KeyValuePair<string, string>> Fields, ImmutableArray<FormFile> Files)
{
    public static readonly FormBody Empty = new([], []);

    public HttpContent Write()
    {
        if (Files.IsEmpty)
            return new FormUrlEncodedContent(Fields);

        var form = new MultipartFormDataContent { HeaderEncodingSelector = (_, _) => Encoding.UTF8 };

        // .NET quotes the boundary, which some servers cannot read.
        var boundary = form.Headers.ContentType!.Parameters.Single();
        boundary.Value = boundary.Value!.Trim('"');
        try
        {
            foreach (var (name, value) in Fields)
                Add(new ByteArrayContent(Encoding.UTF8.GetBytes(value)), $"name=\"{Escape(name)}\"");
            foreach (var file in Files)
            {
                var type = MediaTypeHeaderValue.Parse(file.ContentType);
                Add(
                    new StreamContent(file.Open()) { Headers = { ContentType = type } },
                    $"name=\"{Escape(file.Field)}\"; filename=\"{Escape(file.Name)}\""
                );
            }

            return form;
        }
        catch
        {
            form.Dispose();
            throw;
        }

        void Add(HttpContent part, string names)
        {
            form.Add(part);
            part.Headers.Remove("Content-Disposition");
            part.Headers.TryAddWithoutValidation("Content-Disposition", "form-data; " + names);
        }
    }

    // HTML's rule, and the backslash, which some servers take for an escape.
    private static string Escape(string name) =>
        name.Replace("\"", "%22").Replace("\r", "%0D").Replace("\n", "%0A").Replace("\\", "%5C");
}

/// <summary>One file of a form.</summary>
internal sealed record FormFile(string Field, string Name, Func<Stream> Open, string ContentType);
