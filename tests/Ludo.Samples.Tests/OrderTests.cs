using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Ludo.Samples.Tests;

public sealed class OrderTests(Browser browser)
{
    [Fact]
    public async Task A_french_visitor_signs_in_corrects_a_form_uploads_a_photo_and_sees_the_flash_once()
    {
        using var scratch = new ScratchFolder();
        await using var shop = await TestApp.Start<ShopModule>(
            new()
            {
                RealPort = true,
                RealTime = true,
                Settings = { ["attachments.path"] = scratch.Root },
            }
        );
        var page = await browser.NewPage(new() { Locale = "fr-FR" });
        await page.GotoAsync(shop.Url("/products/4/clay-teapot"));
        var photo = await page.Locator(".product .picture").ScreenshotAsync();
        await page.GetByRole(AriaRole.Link, new() { Name = "Commander" }).ClickAsync();
        await page.GetByLabel("Adresse e-mail").FillAsync("guest@example.org");
        await page.GetByLabel("Mot de passe").FillAsync("first flush");
        await page.Locator(".button").ClickAsync();

        await page.GetByLabel("Nom", new() { Exact = true }).FillAsync("<é");
        await page.GetByLabel("Quantité").FillAsync("99");
        await page.GetByLabel("Livraison").SelectOptionAsync("Courier");
        await page.GetByLabel("Faire un paquet cadeau").CheckAsync();
        await page.Locator(".button").ClickAsync();

        await Expect(page.Locator(".hasError .error"))
            .ToHaveTextAsync(["Saisissez au moins 3 caractères.", "Saisissez un nombre entre 1 et 20."]);
        await Expect(page.Locator("#name")).ToHaveValueAsync("<é");
        await Expect(page.Locator("#count")).ToHaveValueAsync("99");
        await Expect(page.Locator("#delivery")).ToHaveValueAsync("Courier");
        await Expect(page.GetByLabel("Faire un paquet cadeau")).ToBeCheckedAsync();

        await page.Locator("#name").FillAsync("Salon de thé");
        await page.Locator("#count").FillAsync("2");
        await page.Locator("#photo")
            .SetInputFilesAsync(
                new FilePayload
                {
                    Name = "théière.png",
                    MimeType = "image/png",
                    Buffer = photo,
                }
            );
        await page.Locator(".button").ClickAsync();

        await Expect(page.GetByRole(AriaRole.Status)).ToHaveTextAsync("Merci. La commande 1 est enregistrée.");
        await Expect(page.Locator(".price")).ToHaveTextAsync("96,00 €");
        Assert.Equal(
            photo,
            await (
                await page.APIRequest.GetAsync(shop.Url((await page.Locator(".gift a").GetAttributeAsync("href"))!))
            ).BodyAsync()
        );
        await page.ReloadAsync();
        await Expect(page.GetByRole(AriaRole.Status)).ToHaveCountAsync(0);

        await page.GetByText("English").ClickAsync();
        await page.GetByText("Sign out").ClickAsync();
        await Expect(page.GetByRole(AriaRole.Status)).ToHaveTextAsync("You are signed out.");
    }

    [Fact]
    public async Task The_catalogue_is_searched_as_one_types()
    {
        await using var shop = await TestApp.Start<ShopModule>(new() { RealPort = true, RealTime = true });
        var page = await browser.NewPage(new() { Locale = "fr-FR" });
        await page.GotoAsync(shop.Url("/"));

        await page.GetByRole(AriaRole.Searchbox).FillAsync("cup & sau");

        await Expect(page.Locator(".card:visible strong")).ToHaveTextAsync(["Celadon cup & saucer"]);
        await Expect(page.Locator("#count")).ToHaveTextAsync("1 résultat.");
    }
}
