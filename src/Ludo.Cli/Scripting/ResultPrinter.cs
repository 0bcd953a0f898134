using System.Collections;
using System.Globalization;
using Microsoft.CodeAnalysis.CSharp.Scripting.Hosting;
using Microsoft.CodeAnalysis.Scripting.Hosting;

namespace Ludo.Cli.Scripting;

/// <summary>
/// Prints a value: a text or a number as it is, an object with its members, and a list an item a line.
/// </summary>
internal static class ResultPrinter
{
    // A table may be large, and a sequence endless.
    private const int MaxItems = 50;

    public static async Task Print(object? value, TextWriter output)
    {
        if (value is Task task)
            value = await ResultOf(task);
        if (value is null)
            return;
        if (value is string or byte[] or not IEnumerable)
        {
            await output.WriteLineAsync(Format(value));
            return;
        }

        var items = ((IEnumerable)value).Cast<object?>().Take(MaxItems + 1).ToList();
        foreach (var item in items.Take(MaxItems))
            await output.WriteLineAsync(Format(item));
        if (items.Count is 0 or > MaxItems)
            await Console.Error.WriteLineAsync(
                items.Count == 0 ? "No items." : $"Only the first {MaxItems} items are shown."
            );
    }

    // Left to run, it would still be using a context when the next line does.
    private static async Task<object?> ResultOf(Task task)
    {
        await task;
        var result = task.GetType().GetProperty(nameof(Task<>.Result));
        return result is { PropertyType.IsVisible: true } ? result.GetValue(task) : null;
    }

    private static string Format(object? value) =>
        value switch
        {
            string text => text,
            DateTime or DateTimeOffset or DateOnly => ((IFormattable)value).ToString("O", CultureInfo.InvariantCulture),
            IFormattable plain => plain.ToString(null, CultureInfo.InvariantCulture),
            not null when value.GetType().Name.Contains("AnonymousType", StringComparison.Ordinal) => $"{value}",
            _ => CSharpObjectFormatter.Instance.FormatObject(value, new PrintOptions { MaximumOutputLength = 2000 }),
        };
}
