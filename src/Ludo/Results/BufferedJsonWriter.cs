using System.Buffers;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Ludo;

/// <summary>
/// Writes an object of a <c>JsonSerializerContext</c> in one go, with the code that was generated for it. All else is
/// streamed.
/// </summary>
internal sealed class BufferedJsonWriter(JsonSerializerOptions options)
{
    // Only memory to reuse: it holds nothing of a request or an application between two calls.
    [ThreadStatic]
    private static Scratch? idle;

    // The generated code is used only by options that name no encoder. A writer has its own.
    private readonly JsonSerializerOptions plain = ReadOnly(new(options) { Encoder = null });
    private readonly JsonWriterOptions layout = new()
    {
        Encoder = options.Encoder,
        Indented = options.WriteIndented,
        MaxDepth = options.MaxDepth == 0 ? 64 : options.MaxDepth,
        SkipValidation = true,
    };

    /// <summary>Null for a value that has to be streamed. The caller releases the buffer.</summary>
    public OutputBuffer? TryWrite<T>(T value)
    {
        if (
            layout.Indented
            || plain.ContractOf<T>() is not { Kind: JsonTypeInfoKind.Object, SerializeHandler: not null } contract
        )
            return null;
        var scratch =
            idle is { Writer.Options: var last } && last.Encoder == layout.Encoder && last.MaxDepth == layout.MaxDepth
                ? idle
                : new Scratch(layout);
        idle = null;
        scratch.Output = new OutputBuffer();
        try
        {
            JsonSerializer.Serialize(scratch.Writer, value, contract);
            scratch.Writer.Reset();
            var written = scratch.Output;
            scratch.Output = default;
            idle = scratch;
            return written;
        }
        catch (NotSupportedException)
        {
            // Somewhere in it is an IAsyncEnumerable.
            scratch.Output.Release();
            return null;
        }
    }

    private static JsonSerializerOptions ReadOnly(JsonSerializerOptions options)
    {
        options.MakeReadOnly();
        return options;
    }

    private sealed class Scratch : IBufferWriter<byte>
    {
        public OutputBuffer Output;

        public Scratch(JsonWriterOptions layout) => Writer = new Utf8JsonWriter(this, layout);

        public Utf8JsonWriter Writer { get; }

        public void Advance(int count) => Output.Length += count;

        public Memory<byte> GetMemory(int sizeHint = 0) => Output.Room(Math.Max(sizeHint, 1));

        public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;
    }
}
