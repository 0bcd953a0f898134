using System.ComponentModel;
using System.Globalization;
using Ludo.Forms;
using Microsoft.AspNetCore.WebUtilities;

namespace Ludo.CompilerServices;

/// <summary>Writes the links that page and sort a list. Each keeps the rest of the request's query.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct PageLists
{
    private const string PageParameter = "page";

    private readonly Page page;

    internal PageLists(Page page) => this.page = page;

    /// <summary><c>#{pager}</c>. A list of one page has none.</summary>
    public ValueTask Pager(int number, int count, string parameter = PageParameter, Func<int, Call>? link = null)
    {
        if (number <= 1 && count <= 1)
            return default;

        var self = this;
        string UrlOf(int other) =>
            link is null
                ? self.UrlWith(parameter, other == 1 ? null : other.ToString(CultureInfo.InvariantCulture))
                : self.page.Links.Relative(link(other));
        return new ControlMarkup(page).Write(new Pager(page.Messages, Math.Max(1, number), Math.Max(1, count), UrlOf));
    }

    /// <summary>Writes <c>aria-sort</c>, if the list is sorted by the column.</summary>
    public void SortOrder(string column, string parameter) =>
        new Html(page).Attribute("aria-sort", OrderOf(column, parameter));

    /// <summary>
    /// Opens the link that sorts by a column, or turns its order round, up to its further attributes.
    /// </summary>
    public void OpenSortLink(string column, string parameter)
    {
        var order = OrderOf(column, parameter);
        var url = UrlWith(parameter, order == "ascending" ? "-" + column : column, dropped: PageParameter);
        new Html(page).Raw("<a").Attribute("href", url).Attribute("data-sort", order);
    }

    /// <summary>The text of a column that the tag gives none.</summary>
    public string ColumnLabel(string column) => new FieldLabel(column).In(page.Messages);

    private string? OrderOf(string column, string parameter)
    {
        var sort = page.Current.Request?.Query[parameter].FirstOrDefault() ?? "";
        if (!column.Equals(sort.TrimStart('-'), StringComparison.OrdinalIgnoreCase))
            return null;

        return sort.StartsWith('-') ? "descending" : "ascending";
    }

    private string UrlWith(string parameter, string? value, string? dropped = null)
    {
        var request = page.Current.Request;
        List<string> pairs = [];
        foreach (var pair in new QueryStringEnumerable(request?.QueryString.Value))
        {
            var name = pair.DecodeName().Span;
            if (
                !name.Equals(parameter, StringComparison.OrdinalIgnoreCase)
                && !name.Equals(dropped, StringComparison.OrdinalIgnoreCase)
            )
                pairs.Add($"{pair.EncodedName}={pair.EncodedValue}");
        }

        if (value is not null)
            pairs.Add($"{Uri.EscapeDataString(parameter)}={Uri.EscapeDataString(value)}");

        // A path that starts with two slashes would name another site.
        var path = request is null ? "" : request.PathBase.ToUriComponent() + RequestPath.Of(request);
        if (path is "" or ['/', '/' or '\\', ..])
            return "?" + string.Join('&', pairs);

        return pairs.Count == 0 ? path : $"{path}?{string.Join('&', pairs)}";
    }
}
