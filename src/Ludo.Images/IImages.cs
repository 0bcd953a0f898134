namespace Ludo.Images;

/// <summary>
/// Reads JPEG, PNG, WebP, GIF and BMP files. The format is detected from the content, and only the header is decoded at
/// first.
/// </summary>
public interface IImages
{
    /// <summary>Reads an image from its bytes, which must not be changed afterwards.</summary>
    /// <exception cref="ImageException">
    /// It is not an image, or exceeds <c>images.maxPixels</c> or <c>images.maxFileSize</c>.
    /// </exception>
    Picture Read(byte[] content);

    /// <summary>Reads an image from the rest of a stream, which is left open.</summary>
    /// <inheritdoc cref="Read(byte[])" path="/exception"/>
    Task<Picture> Read(Stream content, CancellationToken cancellationToken = default);

    /// <summary>Reads an image from a file.</summary>
    /// <inheritdoc cref="Read(byte[])" path="/exception"/>
    Task<Picture> Read(string path, CancellationToken cancellationToken = default);

    /// <summary>Reads an image that came with a request.</summary>
    /// <inheritdoc cref="Read(byte[])" path="/exception"/>
    Task<Picture> Read(Upload upload, CancellationToken cancellationToken = default);
}

/// <summary>The formats that can be written.</summary>
public enum ImageFormat
{
    /// <summary>For photos. What is transparent becomes white.</summary>
    Jpeg,

    /// <summary>Lossless, and with transparency.</summary>
    Png,

    /// <summary>For photos, and with transparency.</summary>
    WebP,
}

/// <summary>A file that is not an image, is damaged, or is too large.</summary>
/// <remarks>
/// Such a file is nearly always a visitor's, so if this is left uncaught the request gets 400 with the message.
/// </remarks>
/// <param name="message">Which of these it is.</param>
public sealed class ImageException(string message) : BadHttpRequestException(message);
