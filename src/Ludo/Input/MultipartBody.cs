using System.Buffers;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Primitives;
using Microsoft.Net.Http.Headers;

namespace Ludo;

/// <summary>
/// Receives a multipart form. Files go straight to disk, and are deleted when the request is over, however it ends.
/// </summary>
/// <remarks>It then stands in for <c>Request.Form</c>, whose body it has used up.</remarks>
internal sealed class MultipartBody : IFormFeature, IDisposable
{
    private const int BufferSize = 64 * 1024;

    private readonly HttpRequest request;
    private readonly InputLimits limits;
    private readonly List<Field> fields = [];
    private readonly List<string> paths = [];
    private long textLength;

    public MultipartBody(HttpRequest request, InputLimits limits)
    {
        this.request = request;
        this.limits = limits;
        request.HttpContext.Response.RegisterForDispose(this);
    }

    public bool HasFormContentType => true;

    public IFormCollection? Form
    {
        get => field ??= Export();
        set;
    }

    public IFormCollection ReadForm() => Form!;

    public Task<IFormCollection> ReadFormAsync(CancellationToken cancellationToken) => Task.FromResult(Form!);

    public async Task<List<Field>> Read()
    {
        var boundary = MediaTypeHeaderValue.TryParse(request.ContentType, out var type)
            ? HeaderUtilities.RemoveQuotes(type.Boundary).ToString()
            : "";
        if (boundary.Length is 0 or > 200)
            throw Malformed("its Content-Type has no boundary. With fetch, let the browser set that header.");
        var reader = new MultipartReader(boundary, request.Body, BufferSize);
        var count = 0;
        while (await Receive(new ValueTask<MultipartSection?>(reader.ReadNextSectionAsync(Aborted))) is { } section)
        {
            count++;
            limits.Fields.Check(count);
            if (section.GetContentDispositionHeader() is not { Name.HasValue: true } header)
                throw Malformed("a part has no Content-Disposition with a name.");
            var name = Unescape(header.Name);
            textLength += name.Length;
            limits.Body.Check(textLength);
            if (FileNameOf(header) is { } fileName)
            {
                await AddFile(name, fileName, section.ContentType, section.Body);
                continue;
            }

            using var text = new MemoryStream();
            await Copy(section.Body, text, length => limits.Body.Check(textLength + length));
            textLength += text.Length;
            Add(name, RequestBody.EncodingOf(section.ContentType).GetString(text.GetBuffer(), 0, (int)text.Length));
        }

        request.HttpContext.Features.Set<IFormFeature>(this);
        return fields;
    }

    /// <summary>Takes over a form that some middleware has read already.</summary>
    public async Task<List<Field>> Import(IFormCollection form)
    {
        foreach (var (name, values) in form)
        {
            foreach (var value in values)
                Add(name, value);
        }

        foreach (var file in form.Files)
        {
            await using var content = file.OpenReadStream();
            await AddFile(file.Name, file.FileName, file.ContentType, content);
        }

        return fields;
    }

    public void Dispose()
    {
        foreach (var path in paths)
            File.Delete(path);
    }

    private CancellationToken Aborted => request.HttpContext.RequestAborted;

    private static BadHttpRequestException Malformed(string why) => new("The multipart body is malformed: " + why);

    private static string? FileNameOf(ContentDispositionHeaderValue header)
    {
        try
        {
            return header.FileNameStar.Value ?? (header.FileName.HasValue ? Unescape(header.FileName) : null);
        }
        catch (NotSupportedException)
        {
            throw Malformed("a file's name is in UTF-7. Send UTF-8.");
        }
    }

    // These three are all that browsers escape in a name.
    private static string Unescape(StringSegment quoted) =>
        HeaderUtilities
            .RemoveQuotes(quoted)
            .ToString()
            .Replace("%22", "\"", StringComparison.Ordinal)
            .Replace("%0D", "\r", StringComparison.Ordinal)
            .Replace("%0A", "\n", StringComparison.Ordinal);

    // Only a failure to read is the client's fault. One to write, such as a full disk, is the server's.
    private async ValueTask<T> Receive<T>(ValueTask<T> reading)
    {
        try
        {
            return await reading;
        }
        catch (InvalidDataException error)
        {
            throw Malformed(error.Message);
        }
        catch (IOException error) when (error.GetType() == typeof(IOException) && !Aborted.IsCancellationRequested)
        {
            throw Malformed("it ends before its closing boundary.");
        }
    }

    private void Add(string name, string? text, Upload? file = null) =>
        fields.Add(new Field(name, FieldPath.Split(name, limits.Depth), text, file));

    private async Task AddFile(string name, string fileName, string? contentType, Stream content)
    {
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.Write,
            BufferSize = 0,
        };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        var path = Path.Combine(Directory.CreateDirectory(limits.Folder).FullName, $"ludo-upload-{Guid.NewGuid():N}");
        await using var file = new FileStream(path, options);
        paths.Add(path);
        await Copy(content, file, length => limits.File.Check(length));
        var wasLeftEmpty = fileName.Length == 0 && file.Length == 0;
        Add(name, null, wasLeftEmpty ? null : new Upload(path, fileName, contentType, file.Length));
    }

    private async Task Copy(Stream from, Stream to, Action<long> check)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(BufferSize);
        try
        {
            long length = 0;
            while (await Receive(from.ReadAsync(buffer, Aborted)) is > 0 and var count)
            {
                length += count;
                check(length);
                await to.WriteAsync(buffer.AsMemory(0, count), Aborted);
            }
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    private FormCollection Export()
    {
        var texts = new KeyValueAccumulator();
        var files = new FormFileCollection();
        foreach (var (name, _, text, upload) in fields)
        {
            if (text is not null)
                texts.Append(name, text);
            if (upload is null)
                continue;
            var content = upload.OpenRead();
            request.HttpContext.Response.RegisterForDispose(content);
            files.Add(
                new FormFile(content, 0, upload.Length, name, upload.FileName)
                {
                    Headers = new HeaderDictionary(),
                    ContentType = upload.ContentType,
                }
            );
        }

        return new FormCollection(texts.GetResults(), files);
    }
}
