using System.Data.Common;
using System.Globalization;
using System.Text;
using static System.Net.WebUtility;

namespace Ludo.Data;

/// <summary><c>/@db</c>: the tables, their rows and a box for SQL.</summary>
internal sealed class DatabasePage(Databases databases)
{
    public const string Path = "/@db";

    private const int PageSize = 50;
    private const int MostRows = 500;

    private const string Styles = """
        <style>
        nav { display: flex; flex-wrap: wrap; gap: .4rem; margin: .6rem 0 }
        nav a { padding: .25rem .75rem; border: 1px solid var(--line); border-radius: 1rem; text-decoration: none }
        nav a[aria-current] { border-color: var(--accent); background: var(--mark) }
        td { max-width: 28rem; overflow: hidden; text-overflow: ellipsis; white-space: nowrap }
        </style>
        """;

    private static readonly string[] ChangesRows = ["INSERT", "UPDATE", "DELETE", "REPLACE", "MERGE", "WITH"];

    public Task Serve(HttpContext http, RequestDelegate next) => http.Request.Path.Value is Path or Path + "/" ? Answer(http) : next(http);

    private static string Link(string text, string href, bool isCurrent = false) =>
        $"""<a href="{HtmlEncode(href)}"{(isCurrent ? " aria-current=\"page\"" : "")}>{HtmlEncode(text)}</a>""";

    private static string Problem(string text) => $"""<pre class="marked" role="alert">{HtmlEncode(text)}</pre>""";

    private static string RowsOf(Database database, DbConnection connection, Table table, string here, int page)
    {
        long total;
        try
        {
            total = Convert.ToInt64(connection.Scalar($"SELECT count(*) FROM {table.Quoted}"), CultureInfo.InvariantCulture);
        }
        catch (DbException failure)
        {
            // As for a view whose table is gone. The results of the SQL that was just run must still show.
            return $"<h2>{HtmlEncode(table.FullName)}</h2>{Problem(database.Explain(failure))}";
        }

        var skipped = (page - 1L) * PageSize;
        string Read(string order)
        {
            using var command = connection.Command($"SELECT * FROM {table.Quoted} {order} LIMIT @p0 OFFSET @p1", PageSize, skipped);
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

        var previous = page > 1 ? Link("Previous", $"{here}&page={page - 1}") : "";
        var next = skipped + PageSize < total ? Link("Next", $"{here}&page={page + 1}") : "";
        return $"""
            <h2>{HtmlEncode(table.FullName)} <span class="quiet">{ResultTable.Rows(total)}</span></h2>
            {rows}<nav aria-label="Pages">{previous}{next}</nav>
            """;
    }

    private static (string Html, bool Failed) Run(Database database, DbConnection connection, string sql)
    {
        var html = new StringBuilder();
        var statements = SqlSplitter.Of(TextDecoding.Normalize(sql), database.Dialect.Syntax).Statements;
        foreach (var statement in statements)
        {
            try
            {
                if (statement.NeedsShell is { } why) throw new InvalidOperationException(why);
                using var command = database.CommandFor(connection, statement);
                using var reader = command.ExecuteReader();

                // After any other statement, SQLite still gives the count of the last one that changed rows.
                html.Append(reader.FieldCount > 0 ? ResultTable.Html(reader, MostRows)
                    : ChangesRows.Any(word => statement.StartsWith(word)) ? $"<p>{ResultTable.Rows(reader.RecordsAffected)} changed.</p>"
                    : "<p>Done.</p>");
            }
            catch (Exception failure) when (failure is DbException or InvalidOperationException)
            {
                var refused = RefusedStatementException.Of(failure, statement, database, connection);
                connection.TryExecute("ROLLBACK");
                return (html.Append(Problem($"Line {refused.At.Line}: {refused.Message}")).ToString(), true);
            }
        }

        if (SqlStatement.LeftOpen(statements) is not null)
        {
            connection.TryExecute("ROLLBACK");
            html.Append(Problem("The transaction was not committed, and has been rolled back."));
        }

        return (html.ToString(), false);
    }

    private async Task Answer(HttpContext http)
    {
        var request = http.Request;
        if (DevPage.Refuse(http) is { } refusal)
        {
            await refusal.ExecuteAsync(http);
            return;
        }

        // A link from anywhere can make a GET, so only a POST runs SQL.
        var sql = HttpMethods.IsPost(request.Method) && request.HasFormContentType ? (await request.ReadFormAsync(http.RequestAborted))["sql"].ToString() : "";
        IResult page;
        try
        {
            page = Page(databases[request.Query["database"] is [{ } name] ? name : databases.Names.FirstOrDefault() ?? Databases.Default], request, sql);
        }
        catch (Exception failure) when (failure is LudoException or DbException)
        {
            var status = failure is LudoException { Id: DataProblems.NoDatabase } ? StatusCodes.Status404NotFound : StatusCodes.Status500InternalServerError;
            page = DevPage.Html("Database", $"<h1>Database</h1><p>{HtmlEncode((failure as LudoException)?.Description ?? failure.Message)}</p>", status);
        }

        await page.ExecuteAsync(http);
    }

    private IResult Page(Database database, HttpRequest request, string sql)
    {
        string Home(Database of) => $"{request.PathBase}{Path}?database={Uri.EscapeDataString(of.Name)}";
        string Place(Table table) => $"{Home(database)}&table={Uri.EscapeDataString(table.FullName)}";

        using var connection = database.OpenAlone();
        var (results, failed) = Run(database, connection, sql);
        // The queue's many tables would bury the application's. The SQL box still reaches them.
        var tables = Table.In(database, connection).Where(table => !table.Name.StartsWith("ludo_qrtz_", StringComparison.OrdinalIgnoreCase))
            .OrderBy(table => table.IsHistory).ToList();
        var views = Table.ViewsIn(database, connection);
        var shown = tables.Concat(views).FirstOrDefault(table => table.FullName == request.Query["table"]) ?? tables.FirstOrDefault();
        string Links(string heading, List<Table> all) =>
            $"""<h2>{heading}</h2><nav aria-label="{heading}">{string.Concat(all.Select(table => Link(table.FullName, Place(table), table == shown)))}</nav>""";
        var number = int.TryParse(request.Query["page"], CultureInfo.InvariantCulture, out var asked) ? Math.Max(1, asked) : 1;
        var others = databases.All.Count > 1 ? string.Concat(databases.All.Select(each => Link(each.Name, Home(each), each == database))) : "";
        return DevPage.Html($"Database '{database.Name}'", $"""
            {Styles}
            <h1>Database '{HtmlEncode(database.Name)}'</h1>
            <p class="quiet">{database.Dialect.Name}, {HtmlEncode(database.Location)}</p>
            <nav aria-label="Databases">{others}</nav>
            <form method="post" action="{HtmlEncode(shown is null ? Home(database) : Place(shown))}">
            <textarea name="sql" rows="3" aria-label="SQL" spellcheck="false"
              placeholder="{HtmlEncode(shown is null ? "SQL" : $"SELECT * FROM {shown.Quoted}")}">
            {HtmlEncode(sql)}</textarea>
            <button>Run</button>
            </form>
            {results}
            {Links("Tables", tables)}
            {(views.Count > 0 ? Links("Views", views) : "")}
            {(shown is null ? "<p>There are none yet. 'ludo evolutions new' drafts a script.</p>" : RowsOf(database, connection, shown, Place(shown), number))}
            """, failed ? StatusCodes.Status400BadRequest : StatusCodes.Status200OK);
    }
}
