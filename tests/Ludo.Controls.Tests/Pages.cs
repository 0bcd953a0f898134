using Microsoft.Playwright;

namespace Ludo.Controls.Tests;

internal static class Pages
{
    /// <summary>
    /// Presses a button that submits its form, and waits for the answer. It fails if the browser refuses.
    /// </summary>
    public static async Task Press(this IPage page, string button, int index = 0)
    {
        var found = page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).Nth(index);
        var refused = await found.EvaluateAsync<string[]>(
            """
            button => [...button.form.elements]
              .filter(each => !button.formNoValidate && !each.checkValidity())
              .map(each => `${each.name}: ${each.validationMessage}`)
            """
        );
        Assert.Empty(refused);

        var loaded = new TaskCompletionSource();
        void OnLoad(object? sender, IPage loadedPage) => loaded.TrySetResult();
        page.Load += OnLoad;
        await found.ClickAsync();
        await loaded.Task.WaitAsync(TimeSpan.FromSeconds(60), TestContext.Current.CancellationToken);
        page.Load -= OnLoad;
    }
}
