using System.Collections;
using System.Globalization;
using System.Net.Http.Headers;
using System.Text;

namespace Ludo.Testing;

/// <summary>A file that a form uploads.</summary>
/// <param name="Name">Its name on the visitor's machine.</param>
/// <param name="Content">Its bytes.</param>
/// <param name="ContentType">What the browser says that it is. By default its name decides.</param>
public sealed record TestFile(string Name, byte[] Content, string? ContentType = null);

/// <summary>
/// The fields of a form: <c>new() { ["name"] = "Ada", ["tags"] = new[] { "a", "b" }, ["photo"] = new TestFile(...)
/// }</c>.
/// </summary>
/// <remarks>
/// Numbers and dates are written as a browser's controls write them, a list is the field repeated, and null leaves the
/// field out.
/// </remarks>
public sealed class Fields
{
    internal OrderedDictionary<string, object?> All { get; } = [];

    /// <summary>A field's value.</summary>
    public object? this[string name]
    {
        get => All.GetValueOrDefault(name);
        set => All[name] = value;
    }

    internal IEnumerable<(string Name, object Value)> Pairs =>
        All.SelectMany(pair => ToFormValues(pair.Value), (pair, value) => (pair.Key, value));

    /// <summary>Each is a string or a <see cref="TestFile"/>.</summary>
    internal static IEnumerable<object> ToFormValues(object? value) =>
        value switch
        {
            null => [],
            string or TestFile => [value],
            bool flag => [flag ? "true" : "false"],
            DateOnly day => [day.ToString("O", CultureInfo.InvariantCulture)],
            TimeOnly time => [time.ToString("HH:mm:ss", CultureInfo.InvariantCulture)],
            DateTime or DateTimeOffset =>
            [
                ((IFormattable)value).ToString("yyyy-MM-ddTHH:mm:ss.FFFK", CultureInfo.InvariantCulture),
            ],
            IEnumerable items => items.Cast<object?>().SelectMany(ToFormValues),
            _ => [Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""],
        };

    /// <summary>As a form without <c>multipart/form-data</c> is sent, in which a file is only its name.</summary>
    internal static FormUrlEncodedContent UrlEncoded(IEnumerable<(string Name, object Value)> pairs) =>
        new(pairs.Select(pair => KeyValuePair.Create(pair.Name, (pair.Value as TestFile)?.Name ?? (string)pair.Value)));

    internal static MultipartFormDataContent Multipart(IEnumerable<(string Name, object Value)> pairs)
    {
        var form = new MultipartFormDataContent { HeaderEncodingSelector = (_, _) => Encoding.UTF8 };
        foreach (var (name, value) in pairs)
        {
            var file = value as TestFile;
            var part = new ByteArrayContent(file?.Content ?? Encoding.UTF8.GetBytes((string)value));
            var disposition = $"form-data; name={Quote(name)}{(file is null ? "" : $"; filename={Quote(file.Name)}")}";
            part.Headers.TryAddWithoutValidation("Content-Disposition", disposition);
            if (file is not null)
                part.Headers.ContentType = MediaTypeHeaderValue.Parse(file.ContentType ?? ContentTypes.Of(file.Name));
            ((MultipartContent)form).Add(part);
        }

        return form;
    }

    // As browsers escape a name.
    private static string Quote(string text) =>
        $"\"{text.Replace("\"", "%22").Replace("\r", "%0D").Replace("\n", "%0A")}\"";
}
