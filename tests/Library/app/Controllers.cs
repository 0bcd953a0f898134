using System.Data;
using System.Data.Common;
using System.Globalization;
using Microsoft.EntityFrameworkCore;

public sealed class Authors(
    LibraryDb db,
    AuditDb audit,
    ReportsDb reports,
    ITransactions transactions,
    IDatabases databases
) : Controller
{
    public async Task<IResult> Index(int page = 1)
    {
        var names = await db.Authors.OrderBy(author => author.Id).Select(author => author.Name).ToPage(page, size: 2);
        return Text(
            $"{string.Join(',', names.Items)} {names.Number}/{names.Pages} of {names.Total} {names.HasPrevious} {names.HasNext}"
        );
    }

    [Transactional]
    public async Task<IResult> Create(string name, string then = "")
    {
        db.Authors.Add(new Author { Name = name });
        await db.SaveChangesAsync();
        audit.Note($"Added {name}");
        await audit.SaveChangesAsync();
        await Task.Yield();
        return then switch
        {
            "throw" => throw new InvalidOperationException("After saving."),
            "error" => Error(),
            "look" => Results.Stream(async body =>
                await body.WriteAsync(System.Text.Encoding.UTF8.GetBytes($"{await Committed()}"))
            ),
            _ => Text($"{await reports.Audit.CountAsync()}"),
        };
    }

    [Transactional]
    public async Task<IResult> Rename(string name, bool fail)
    {
        await Execute($"""UPDATE "Authors" SET "Name" = '{name.Length}'""");
        return fail ? Error() : Ok();
    }

    [Transactional]
    public async Task<IResult> Swallow()
    {
        await Execute("""INSERT INTO "Authors" ("Name") VALUES ('kept')""");
        try
        {
            await Execute("SELECT * FROM absent");
        }
        catch (DbException)
        {
            return Ok();
        }

        return BadRequest();
    }

    [Transactional]
    public async Task<IResult> Twice()
    {
        db.Authors.Add(new Author { Name = IsNew ? "first" : "second" });
        await db.SaveChangesAsync();
        return IsNew ? Suspend("1ms") : Error();
    }

    public async Task<IResult> Count() => Text($"{await Committed()} {await reports.Audit.CountAsync()}");

    [Transactional]
    public async Task<IResult> Wait()
    {
        var count = await db.Authors.CountAsync();
        return IsNew
            ? WaitFor(Request.HttpContext.RequestServices.GetRequiredService<Func<Task>>()())
            : Text($"{count}");
    }

    public async Task<IResult> Books() =>
        Text(
            string.Join(
                '\n',
                from book in await db
                    .Books.Include(book => book.Author.Mentor)
                    .Include(book => book.Tags)
                    .OrderBy(book => book.Id)
                    .ToListAsync()
                select FormattableString.Invariant(
                    $"{book.Title}|{book.Price:0.00}|{book.Cover}|{book.InPrint}|{book.Published:s}|{string.Join(',', book.Languages)}|{Describe(book)}"
                )
            )
        );

    private static string Describe(Book book) =>
        $"{book.Author.Id} {book.Author.Name}|{book.Author.Address?.Town}|{book.Author.Mentor?.Name}|"
        + string.Join(',', book.Tags.Select(tag => tag.Name).Order());

    private string InDialect(string sql) =>
        db.Database.ProviderName!.EndsWith("MySql", StringComparison.Ordinal) ? sql.Replace('"', '`') : sql;

    private async Task<object?> Committed()
    {
        await using var connection = await databases.Open();
        await using var command = connection.CreateCommand();
        command.CommandText = InDialect("""SELECT count(*) FROM "Authors" """);
        return await command.ExecuteScalarAsync();
    }

    private async Task Execute(string sql)
    {
        var transaction = transactions.Current()!;
        await using var command = transaction.Connection!.CreateCommand();
        command.CommandText = InDialect(sql);
        command.Transaction = transaction;
        await command.ExecuteNonQueryAsync();
    }
}

[Transactional]
public sealed class Counter(LibraryDb db) : Controller
{
    [Transactional(IsolationLevel = IsolationLevel.Serializable)]
    public async Task<IResult> Add()
    {
        var author = await db.Authors.SingleAsync();
        author.Name = $"{int.Parse(author.Name, CultureInfo.InvariantCulture) + 1}";
        await db.SaveChangesAsync();
        return Ok();
    }
}

public sealed class Seeds(IFixtures fixtures) : Controller
{
    [Catch]
    public IResult Explain(LudoException mistake) => Text(mistake.Message);

    public async Task<IResult> Load(string[] files)
    {
        await fixtures.Load(files);
        return Text("loaded");
    }

    public async Task<IResult> Reset()
    {
        await fixtures.DeleteAll();
        await fixtures.Load("authors.yml");
        var ada = fixtures.Get<Author>("ada");
        return Text($"{ada.Id}");
    }
}
