using System.Globalization;

namespace Ludo.Forms;

/// <summary>The links of <c>#{pager}</c>, as <c>app/views/ludo/pager.html</c> gets them.</summary>
public sealed class Pager
{
    // How many pages are shown on each side of the current one.
    private const int Reach = 2;

    internal Pager(Messages messages, int number, int count, Func<int, string> urlOf)
    {
        Label = messages["controls.pager.label"];
        Previous = new(messages["controls.pager.previous"], number > 1 ? urlOf(Math.Min(number - 1, count)) : null);
        Next = new(messages["controls.pager.next"], number < count ? urlOf(number + 1) : null);

        List<PageLink> pages = [];
        var last = 0;
        foreach (var page in Shown(Math.Min(number, count), count))
        {
            if (page > last + 1)
                pages.Add(new("…", null));
            pages.Add(new(page.ToString(CultureInfo.InvariantCulture), urlOf(page)) { IsCurrent = page == number });
            last = page;
        }

        Pages = pages;
    }

    /// <summary>What a screen reader calls it.</summary>
    public string Label { get; }

    /// <summary>The link to the page before. On the first page it has no URL.</summary>
    public PageLink Previous { get; }

    /// <summary>The first page, the last, and those near the current one. A gap between them has no URL.</summary>
    public IReadOnlyList<PageLink> Pages { get; }

    /// <summary>The link to the page after. On the last page it has no URL.</summary>
    public PageLink Next { get; }

    // A gap of one page would take as much room as that page.
    private static IEnumerable<int> Shown(int number, int count)
    {
        var from = number - Reach <= 3 ? 1 : number - Reach;
        var to = number >= count - Reach - 2 ? count : number + Reach;
        return Enumerable.Range(from, to - from + 1).Prepend(1).Append(count).Distinct();
    }
}
