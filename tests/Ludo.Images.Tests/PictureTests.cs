using System.Buffers.Binary;
using CsCheck;
using static Ludo.Images.Tests.Samples;

namespace Ludo.Images.Tests;

public sealed class PictureTests(ImagesApp app) : IClassFixture<ImagesApp>
{
    private readonly IImages images = app.Images;

    [Fact]
    public void Each_way_of_sizing_shows_the_part_that_it_promises()
    {
        var picture = images.Read(Grid("WRGW WBKW"));

        Assert.Equal("20x30 WRGW WBKW", Describe(picture.Resize(20, 30).Encode(), 4, 2));
        Assert.Equal("320x160 WRGW WBKW", Describe(picture.Resize(width: 320).Encode(), 4, 2));
        Assert.Equal("20x10 WRGW WBKW", Describe(picture.Resize(height: 10).Encode(), 4, 2));
        Assert.Equal("40x20 WRGW WBKW", Describe(picture.Fit(40, 40).Encode(), 4, 2));
        Assert.Equal("160x80 WRGW WBKW", Describe(picture.Fit(500, 500).Encode(), 4, 2));
        Assert.Equal("20x20 RG BK", Describe(picture.Thumbnail(20, 20).Encode(), 2, 2));
        Assert.Equal("80x40 KW", Describe(picture.Crop(80, 40, 80, 40).Encode(), 2, 1));
        Assert.Equal("10x20 G K", Describe(picture.Resize(40, 20).Crop(20, 0, 10, 20).Encode(), 1, 2));
        Assert.Contains(
            "not inside a picture of 160 by 80",
            Assert.Throws<ArgumentOutOfRangeException>(() => picture.Crop(81, 0, 80, 1)).Message
        );
    }

    [Theory]
    [InlineData(1, "RG BK")]
    [InlineData(2, "GR KB")]
    [InlineData(3, "KB GR")]
    [InlineData(4, "BK RG")]
    [InlineData(5, "RB GK")]
    [InlineData(6, "BR KG")]
    [InlineData(7, "KG BR")]
    [InlineData(8, "GK RB")]
    public void A_photo_is_turned_upright_and_loses_its_metadata(byte orientation, string upright)
    {
        var picture = images.Read(WithOrientation(Grid("RG BK", SKEncodedImageFormat.Jpeg, 400, 200), orientation));
        var small = picture.Fit(40, 40).Encode();

        Assert.Equal($"{(orientation < 5 ? "40x20" : "20x40")} {upright}", Describe(small, 2, 2));
        Assert.Equal($"8x8 {upright[1]}", Describe(picture.Crop(picture.Width - 8, 0, 8, 8).Encode(), 1, 1));
        Assert.Equal(-1, small.AsSpan().IndexOf("Exif"u8));
    }

    [Theory]
    [InlineData(ImageFormat.Png, "image/png", "R-")]
    [InlineData(ImageFormat.WebP, "image/webp", "R-")]
    [InlineData(ImageFormat.Jpeg, "image/jpeg", "RW")]
    public void Transparency_is_kept_or_becomes_white(ImageFormat format, string type, string cells)
    {
        var url = images.Read(Grid("R-")).Fit(32, 32).WithFormat(format).ToBase64().Split(',');
        var file = Convert.FromBase64String(url[1]);

        Assert.Equal(
            ($"data:{type};base64", format, $"32x16 {cells}"),
            (url[0], images.Read(file).Format, Describe(file, 2, 1))
        );
    }

    [Fact]
    public void Shrinking_averages_a_fine_pattern()
    {
        using var stripes = SKBitmap.Decode(
            images
                .Read(Grid(string.Concat(Enumerable.Repeat("KW", 200)), width: 1, height: 400))
                .Resize(23, 23)
                .Encode()
        );

        Assert.All(stripes.Pixels, pixel => Assert.InRange(pixel.Red, 110, 145));
    }

    [Fact]
    public void Shrinking_leaves_no_dark_edge_on_transparency()
    {
        using var edge = SKBitmap.Decode(images.Read(Grid("W-")).Resize(3, 1).Encode());

        Assert.InRange(edge.GetPixel(1, 0).Alpha, 50, 200);
        Assert.InRange(edge.GetPixel(1, 0).Red, 250, 255);
    }

    [Theory]
    [InlineData("47494638396101000100800000FF00000000002C00000000010001000002024401003B")]
    [InlineData("424D1E000000000000001A0000000C00000001000100010018000000FF00")]
    public void A_gif_or_a_bmp_becomes_a_png(string hex)
    {
        var picture = images.Read(Convert.FromHexString(hex));

        Assert.Equal((".png", "1x1 R"), (picture.Extension, Describe(picture.Encode(), 1, 1)));
    }

    [Fact]
    public async Task A_file_is_read_by_its_content_and_written_by_its_extension()
    {
        using var scratch = new ScratchFolder();
        await File.WriteAllBytesAsync(scratch.PathOf("really-a-png.jpg"), Grid("RG"));
        var picture = await images.Read(scratch.PathOf("really-a-png.jpg"));

        await picture.SaveAs(scratch.PathOf("new/copy.JPEG"));

        Assert.Equal(
            (ImageFormat.Png, ImageFormat.Jpeg),
            (picture.Format, (await images.Read(scratch.PathOf("new/copy.JPEG"))).Format)
        );
        Assert.Contains(
            "End it in .jpg",
            (await Assert.ThrowsAsync<ArgumentException>(() => picture.SaveAs(scratch.PathOf("a.gif")))).Message
        );
    }

    [Fact]
    public void A_small_file_that_claims_billions_of_pixels_is_refused_from_its_header()
    {
        var jpeg = Grid("R", SKEncodedImageFormat.Jpeg);
        BinaryPrimitives.WriteUInt32BigEndian(
            jpeg.AsSpan(jpeg.AsSpan().IndexOf((byte[])[0xFF, 0xC0]) + 5),
            (60_000u << 16) + 60_000
        );

        Assert.Equal(
            "An image of 60000 by 60000 has more than 64000000 pixels, which is the limit (images.maxPixels).",
            Assert.Throws<ImageException>(() => images.Read(jpeg)).Message
        );
        Assert.Throws<ImageException>(() => images.Read(Grid("R", width: 1, height: 2000)).Resize(width: 800));
    }

    [Fact]
    public async Task The_limits_are_settings()
    {
        await using var strict = await ImagesApp.Start("--images.maxPixels=1600", "--images.maxFileSize=1000");

        Assert.Equal(40, strict.Images.Read(Grid("R")).Width);
        Assert.Contains(
            "images.maxPixels",
            Assert.Throws<ImageException>(() => strict.Images.Read(Grid("R", width: 41))).Message
        );
        Assert.Contains(
            "images.maxFileSize",
            (
                await Assert.ThrowsAsync<ImageException>(() => strict.Images.Read(new MemoryStream(new byte[1001])))
            ).Message
        );
    }

    [Theory]
    [InlineData("\0")]
    [InlineData("<svg xmlns='http://www.w3.org/2000/svg'/>")]
    [InlineData("GIF89a")]
    public async Task An_upload_that_is_no_image_gets_400(string text)
    {
        var reply = await app.App.Send(
            "POST",
            "/size",
            new MultipartFormDataContent { { new StringContent(text), "photo", "a.png" } }
        );

        Assert.Equal(400, reply.Status);
        Assert.Matches("is not a JPEG|is damaged", reply.Body);
    }

    [Theory]
    [InlineData(SKEncodedImageFormat.Png)]
    [InlineData(SKEncodedImageFormat.Jpeg)]
    [InlineData(SKEncodedImageFormat.Webp)]
    public void A_damaged_file_gives_a_picture_or_an_image_error_and_half_of_one_gives_the_error(
        SKEncodedImageFormat format
    )
    {
        var whole = Grid("RGB BKR GRW", format, 37, 37);

        Assert.Throws<ImageException>(() => images.Read(whole[..(whole.Length * 3 / 4)]).Encode());
        Gen.Select(Gen.Int[0, whole.Length - 1], Gen.Byte)
            .Holds(200, change =>
            {
                byte[] damaged = [.. whole[..change.Item1], change.Item2, .. whole[(change.Item1 + 1)..]];
                Assert.True(
                    Record.Exception(() => images.Read(damaged).Thumbnail(9, 9).Encode()) is null or ImageException
                );
            });
    }
}
