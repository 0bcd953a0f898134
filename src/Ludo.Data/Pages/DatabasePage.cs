using System.Data.Common;
using System.Globalization;
using Ludo.Data.Dialects;
using static System.Net.WebUtility;

namespace Ludo.Data;

/// <summary><c>/@db</c>: the tables, their rows and a box for SQL.</summary>
internal sealed class DatabasePage(Databases databases)
{
    public const string Path = "/@db";

    private const int PageSize = 50;

    private const string Styles = """
        <style>
        nav { display: flex; flex-wrap: wrap; gap: .4rem; margin: .6rem 0 }
        nav a { padding: .25rem .75rem; border: 1px solid var(--line); border-radius: 1rem; text-decoration: none }
        nav a[aria-current] { border-color: var(--accent); background: var(--mark) }
        td { max-width: 28rem; overflow: hidden; text-overflow: ellipsis; white-space: nowrap }
        </style>
        """;

    public Task Serve(HttpContext http, RequestDelegate next) =>
        http.Request.Path.Value is Path or Path + "/" ? Respond(http) : next(http);

    private static string Link(string text, string href, bool isCurrent = false)
    {
        var current = isCurrent ? " aria-current=\"page\"" : "";
        return $"""<a href="{HtmlEncode(href)}"{current}>{HtmlEncode(text)}</a>""";
    }

    private static string RenderRows(Database database, DbConnection connection, Table table, string tableUrl, int page)
    {
        var name = HtmlEncode(table.FullName);
        long total;
        try
        {
            total = Convert.ToInt64(
                connection.Scalar($"SELECT count(*) FROM {table.QuotedName}"),
                CultureInfo.InvariantCulture
            );
        }
        catch (DbException failure)
        {
            // As for a view whose table is gone. The results of the SQL that was just run must still show.
            return $"<h2>{name}</h2>{ResultTable.Error(database.GetErrorMessage(failure))}";
        }

        var offset = (page - 1L) * PageSize;
        var limit = database.Dialect.LimitClause(PageSize, offset);
        string Read(string order)
        {
            using var command = connection.Command($"SELECT * FROM {table.QuotedName} {order} {limit}");
            using var reader = command.ExecuteReader();
            return ResultTable.Html(reader, PageSize);
        }

        string rows;
        try
        {
            rows = Read("ORDER BY 1");
        }
        catch (DbException)
        {
            // Not every type has an order.
            rows = Read("");
        }

        var previous = page > 1 ? Link("Previous", $"{tableUrl}&page={page - 1}") : "";
        var next = offset + PageSize < total ? Link("Next", $"{tableUrl}&page={page + 1}") : "";
        return $"""
            <h2>{name} <span class="quiet">{ResultTable.RowCount(total)}</span></h2>
            {rows}<nav aria-label="Pages">{previous}{next}</nav>
            """;
    }

    // A link from anywhere can make a GET, so only a POST runs SQL.
    private static async Task<string> ReadSql(HttpRequest request)
    {
        if (!HttpMethods.IsPost(request.Method) || !request.HasFormContentType)
            return "";
        var form = await request.ReadFormAsync(request.HttpContext.RequestAborted);
        return form["sql"].ToString();
    }

    private async Task Respond(HttpContext http)
    {
        if (DevPage.Refuse(http) is { } forbidden)
        {
            await forbidden.ExecuteAsync(http);
            return;
        }

        var request = http.Request;
        var sql = await ReadSql(request);
        var name = request.Query["database"] is [{ } asked] ? asked : databases.Names.FirstOrDefault();
        IResult page;
        try
        {
            page = Render(databases[name ?? Databases.Default], request, sql);
        }
        catch (Exception failure) when (failure is LudoException or DbException)
        {
            var status = failure is LudoException { Id: DataDiagnostics.NoDatabase }
                ? StatusCodes.Status404NotFound
                : StatusCodes.Status500InternalServerError;
            var message = (failure as LudoException)?.Description ?? failure.Message;
            page = DevPage.Html("Database", $"<h1>Database</h1><p>{HtmlEncode(message)}</p>", status);
        }

        await page.ExecuteAsync(http);
    }

    private IResult Render(Database database, HttpRequest request, string sql)
    {
        string DatabaseUrl(Database of) => $"{request.PathBase}{Path}?database={Uri.EscapeDataString(of.Name)}";
        string TableUrl(Table table) => $"{DatabaseUrl(database)}&table={Uri.EscapeDataString(table.FullName)}";

        using var connection = database.OpenUnpooled();
        var (results, failed) = SqlConsole.Run(database, connection, sql);

        // The queue's many tables would bury the application's. The SQL box still reaches them.
        var tables = Table
            .ReadTables(database, connection)
            .Where(table => !table.Name.StartsWith("ludo_qrtz_", StringComparison.OrdinalIgnoreCase))
            .OrderBy(table => table.IsFrameworkTable)
            .ToList();
        var views = Table.ReadViews(database, connection);
        var shown = tables.Concat(views).FirstOrDefault(table => table.FullName == request.Query["table"])
            ?? tables.FirstOrDefault();
        string Links(string heading, List<Table> all)
        {
            var links = string.Concat(all.Select(table => Link(table.FullName, TableUrl(table), table == shown)));
            return $"""<h2>{heading}</h2><nav aria-label="{heading}">{links}</nav>""";
        }

        var page = int.TryParse(request.Query["page"], CultureInfo.InvariantCulture, out var asked)
            ? Math.Max(1, asked)
            : 1;
        var databaseLinks =
            databases.All.Count > 1
                ? string.Concat(databases.All.Select(each => Link(each.Name, DatabaseUrl(each), each == database)))
                : "";
        var rows = shown is null
            ? "<p>There are none yet. 'ludo evolutions new' drafts a script.</p>"
            : RenderRows(database, connection, shown, TableUrl(shown), page);
        var body = $"""
            {Styles}
            <h1>Database '{HtmlEncode(database.Name)}'</h1>
            <p class="quiet">{HtmlEncode(database.Dialect.Name)}, {HtmlEncode(database.Location)}</p>
            <nav aria-label="Databases">{databaseLinks}</nav>
            <form method="post" action="{HtmlEncode(shown is null ? DatabaseUrl(database) : TableUrl(shown))}">
            <textarea name="sql" rows="3" aria-label="SQL" spellcheck="false"
              placeholder="{HtmlEncode(shown is null ? "SQL" : $"SELECT * FROM {shown.QuotedName}")}">
            {HtmlEncode(sql)}</textarea>
            <button>Run</button>
            </form>
            {results}
            {Links("Tables", tables)}
            {(views.Count > 0 ? Links("Views", views) : "")}
            {rows}
            """;
        return DevPage.Html(
            $"Database '{database.Name}'",
            body,
            failed ? StatusCodes.Status400BadRequest : StatusCodes.Status200OK
        );
    }
}
