using System.IO.Compression;

namespace Ludo.Libs;

/// <summary>Undoes one content coding, and fails if the compressed data stops before its end.</summary>
/// <remarks>
/// .NET's decoders report that only under a switch for the whole process. But a decoder that has reached the end of its
/// data asks for no more, so one that still wants input at the end of the body has been cut short.
/// </remarks>
internal sealed class DecompressionStream(Stream body, string coding) : ReadOnlyStream
{
    private readonly Input input = new(body, isPadded: coding is "gzip" or "x-gzip");
    private Stream? decoder;
    private bool hasEnded;

    public static bool Supports(string coding) => coding is "gzip" or "x-gzip" or "deflate" or "br";

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        if (buffer.IsEmpty || hasEnded)
            return 0;
        if (decoder is null)
        {
            // The response to HEAD, and some with a status alone, name a coding and have no body.
            if (await input.Peek(cancellationToken) is not { } first)
                return 0;
            decoder = CreateDecoder(first);
        }

        var count = await decoder.ReadAsync(buffer, cancellationToken);
        if (count > 0 && input.HasEnded)
            throw Truncated();
        hasEnded = count == 0;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            decoder?.Dispose();
            input.Dispose();
        }

        base.Dispose(disposing);
    }

    private static HttpIOException Truncated() =>
        new(HttpRequestError.ResponseEnded, "The compressed body stops before its end.");

    private Stream CreateDecoder(byte first)
    {
        const CompressionMode Mode = CompressionMode.Decompress;
        if (coding == "br")
            return new BrotliStream(input, Mode, leaveOpen: true);
        if (coding != "deflate")
            return new GZipStream(input, Mode, leaveOpen: true);

        // It should have zlib's header, whose first byte names the method 8. Some servers leave that out.
        var hasHeader = (first & 0x0F) == 8;
        return hasHeader
            ? new ZLibStream(input, Mode, leaveOpen: true)
            : new DeflateStream(input, Mode, leaveOpen: true);
    }

    // After a whole gzip member the decoder looks for another, so it gets one byte of padding, at which it stops.
    // One that is cut short takes the padding for data, and then gives output, fails or reads on.
    private sealed class Input(Stream body, bool isPadded) : ReadOnlyStream
    {
        private const byte Padding = 0xFF;

        private byte? peeked;

        public bool HasEnded { get; private set; }

        /// <summary>The first byte, or null if the body is empty.</summary>
        public async ValueTask<byte?> Peek(CancellationToken cancellationToken)
        {
            var first = new byte[1];
            if (await body.ReadAsync(first, cancellationToken) == 1)
                peeked = first[0];
            return peeked;
        }

        public override async ValueTask<int> ReadAsync(
            Memory<byte> buffer,
            CancellationToken cancellationToken = default
        )
        {
            if (HasEnded)
                throw Truncated();
            if (buffer.IsEmpty)
                return 0;
            if (peeked is { } first)
            {
                peeked = null;
                buffer.Span[0] = first;
                return 1;
            }

            var count = await body.ReadAsync(buffer, cancellationToken);
            if (count > 0)
                return count;
            HasEnded = true;
            if (!isPadded)
                throw Truncated();
            buffer.Span[0] = Padding;
            return 1;
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                body.Dispose();
            base.Dispose(disposing);
        }
    }
}
