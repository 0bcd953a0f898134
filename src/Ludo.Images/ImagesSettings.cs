using Ludo.Configuration;

namespace Ludo.Images;

/// <summary>The conf keys of images.</summary>
internal static class ImagesSettings
{
    public static readonly Setting<int> MaxPixels = Setting
        .Number("images.maxPixels", 64_000_000, "checked in an image's header, before decoding, and for each new size")
        .Must(
            static value => value is >= 1 and <= 500_000_000,
            "Use 1 to 500000000, whose four bytes each still fit one block of memory."
        );

    public static readonly Setting<long> MaxFileSize = Setting.Size(
        "images.maxFileSize",
        "100MB",
        "the largest file that is read"
    );

    public static IEnumerable<Setting> All => [MaxPixels, MaxFileSize];
}
