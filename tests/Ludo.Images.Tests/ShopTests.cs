using static Ludo.Images.Tests.Samples;

namespace Ludo.Images.Tests;

public sealed class ShopTests
{
    [Fact]
    public async Task An_orders_photo_gets_an_upright_thumbnail_and_a_damaged_one_is_an_error_in_the_form()
    {
        using var scratch = new ScratchFolder();
        using var shop = await SampleProcess.Start("Shop", $"--attachments.path={scratch.Root}");
        shop.Client.DefaultRequestHeaders.Add("Sec-Fetch-Site", "same-origin");
        await shop.Client.PostAsync(
            "/sign-in",
            new FormUrlEncodedContent([new("email", "guest@example.org"), new("password", "first flush")])
        );
        var photo = WithOrientation(Grid("RG BK", SKEncodedImageFormat.Jpeg, 800, 400), 6);
        Task<HttpResponseMessage> Order(byte[] file) =>
            shop.Client.PostAsync(
                "/orders/new/4",
                new MultipartFormDataContent
                {
                    { new StringContent("Ada"), "name" },
                    { new StringContent("1"), "count" },
                    { new StringContent("Post"), "delivery" },
                    { new ByteArrayContent(file), "photo", "card.jpg" },
                }
            );

        using var refused = await Order(photo[..(photo.Length / 2)]);
        Assert.Equal(422, (int)refused.StatusCode);
        Assert.Contains("The photo is damaged", await refused.Content.ReadAsStringAsync());
        Assert.Empty(Directory.GetFiles(scratch.Root));

        using var placed = await Order(photo);
        Assert.Contains("<img src=\"/orders/1/thumbnail\"", await placed.Content.ReadAsStringAsync());
        Assert.Equal("240x480 BR KG", Describe(await shop.Client.GetByteArrayAsync("/orders/1/thumbnail"), 2, 2));
        Assert.Equal(photo, await shop.Client.GetByteArrayAsync("/orders/1/photo"));
    }
}
