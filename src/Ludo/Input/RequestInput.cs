using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;

namespace Ludo;

/// <summary>
/// All the values of one request: those of its route, then its query, then its body. Each part is parsed when it is
/// first needed.
/// </summary>
internal sealed class RequestInput
{
    // From this many bytes on, a form repeats the steps of its names often enough that sharing their strings pays.
    private const int LongFormBytes = 2048;

    private readonly HttpRequest request;
    private List<Field>? fields;
    private InputNode? sent;

    private RequestInput(HttpContext http)
    {
        request = http.Request;
        Limits = ApplicationSingletons.Of(http).Get<InputLimits>();
    }

    public InputLimits Limits { get; }

    /// <summary>The body, once it has been read.</summary>
    public RequestBody? Body { get; private set; }

    /// <summary>The captures and fixed arguments of the route, which nothing else in the request can replace.</summary>
    public List<Field> Routed =>
        field ??= [
            .. ((request.HttpContext.Endpoint() as LudoEndpoint)?.Route.Values(request) ?? []).Select(
                value => new Field(value.Name, [value.Name], value.Value)
            ),
        ];

    /// <summary>The fields of the query, then those of a form.</summary>
    public List<Field> Fields => fields ??= ReadFields();

    /// <summary>Whether there are <see cref="FieldNotes"/>, once <see cref="Fields"/> has been read.</summary>
    public bool HasNotes { get; private set; }

    /// <summary>Set if the form was sent only to change its rows, once <see cref="Fields"/> has been read.</summary>
    public RowEdit? RowEdit { get; private set; }

    public JsonInput? Json =>
        field ??= Body is { Kind: BodyKind.Json } body ? JsonBody.Parse(body.Utf8, Limits, JsonOptions) : null;

    private JsonSerializerOptions JsonOptions =>
        ApplicationSingletons.Of(request.HttpContext).Get<JsonSettings>().Options;

    /// <summary>The query and the body, without the route.</summary>
    public InputNode Sent => sent ??= InputNode.Layer(new FieldNode(Fields), Json)!;

    public static RequestInput Of(HttpContext http)
    {
        var input = http.Feature<RequestInput>();
        if (input is null)
        {
            input = new RequestInput(http);
            http.Features.Set(input);
        }
        return input;
    }

    /// <summary>Reads the body, unless it has been read.</summary>
    public async ValueTask ReadBody(bool takesUploads)
    {
        if (Body is not null)
            return;
        Body = await RequestBody.Read(request, Limits, takesUploads);
        fields = null;
        sent = null;
    }

    private List<Field> ReadFields()
    {
        var found = new List<Field>();
        if (request.QueryString.Value is ['?', .. var query])
            AddEncoded(found, Encoding.UTF8.GetBytes(query), Encoding.UTF8);
        if (Body is { Kind: BodyKind.UrlEncoded } body)
            AddEncoded(found, body.Bytes, body.Encoding);
        found.AddRange(Body?.Parts ?? []);
        if (!found.Exists(FieldNotes.IsNote))
            return found;

        HasNotes = true;
        found = FieldNotes.Read(found, Limits.Fields);
        RowEdit = RowEdit.Apply(found);
        return found;
    }

    private void AddEncoded(List<Field> found, ArraySegment<byte> encoded, Encoding encoding)
    {
        var before = found.Count;
        var steps = encoded.Count > LongFormBytes ? new HashSet<string>() : null;
        found.Capacity = before + (int)Math.Min(encoded.AsSpan().Count((byte)'&') + 1, Limits.Fields.Value);
        foreach (var range in encoded.AsSpan().Split((byte)'&'))
        {
            var pair = encoded.AsSpan(range);
            if (pair.IsEmpty)
                continue;
            Limits.Fields.Check(found.Count - before + 1);
            var equals = pair.IndexOf((byte)'=');
            var name = Decode(equals < 0 ? pair : pair[..equals], encoding);
            var path = FieldPath.Split(name, Limits.Depth, steps);
            var value = equals < 0 ? "" : Decode(pair[(equals + 1)..], encoding);
            found.Add(new Field(name, path, value));
        }
    }

    // A percent sign that no two hexadecimal digits follow stands for itself, as in a browser.
    private static string Decode(ReadOnlySpan<byte> text, Encoding encoding)
    {
        if (!text.ContainsAny((byte)'%', (byte)'+'))
            return encoding.GetString(text);
        var plain = ArrayPool<byte>.Shared.Rent(text.Length);
        var length = 0;
        for (var i = 0; i < text.Length; i++, length++)
        {
            if (
                text[i..] is [(byte)'%', var high, var low, ..]
                && char.IsAsciiHexDigit((char)high)
                && char.IsAsciiHexDigit((char)low)
            )
            {
                plain[length] = byte.Parse(
                    text.Slice(i + 1, 2),
                    NumberStyles.AllowHexSpecifier,
                    CultureInfo.InvariantCulture
                );
                i += 2;
            }
            else
            {
                plain[length] = text[i] == '+' ? (byte)' ' : text[i];
            }
        }

        var decoded = encoding.GetString(plain, 0, length);
        ArrayPool<byte>.Shared.Return(plain);
        return decoded;
    }
}
