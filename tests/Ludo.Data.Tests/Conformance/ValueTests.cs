using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using System.Text.Json;
using CsCheck;
using Microsoft.EntityFrameworkCore;

namespace Ludo.Data.Tests;

/// <summary>Each ordinary type, on each database, answers as the same LINQ does on a list in memory.</summary>
public abstract class ValueTests(IDatabaseServer? server)
{
    [Fact]
    public Task Text() => Check(ValueKinds.Text);

    [Fact]
    public Task Whole_numbers() => Check(ValueKinds.Whole);

    [Fact]
    public Task Doubles() => Check(ValueKinds.Real);

    [Fact]
    public Task Floats() => Check(ValueKinds.ShortReal);

    [Fact]
    public Task Decimals() => Check(ValueKinds.Money);

    [Fact]
    public Task Guids() => Check(ValueKinds.Key);

    [Fact]
    public Task Dates() => Check(ValueKinds.Day);

    [Fact]
    public Task Instants() => Check(ValueKinds.Instant);

    [Fact]
    public Task Instants_with_offsets() => Check(ValueKinds.Offset);

    [Fact]
    public Task Times_of_day() => Check(ValueKinds.TimeOfDay);

    [Fact]
    public Task Durations() => Check(ValueKinds.Duration);

    [Fact]
    public Task Enums() => Check(ValueKinds.Choice);

    [Fact]
    public Task Flags() => Check(ValueKinds.Flag);

    [Fact]
    public Task Bytes() => Check(ValueKinds.Bytes);

    private async Task Check<T>(ValueKind<T> kind)
    {
        await using var table = new Table<T>(server, kind);
        await table.InitializeAsync();
        await table.Check();
    }

    public sealed class OnSqlite() : ValueTests(null);

    public sealed class OnPostgres(PostgresServer server) : ValueTests(server);

    public sealed class OnMySql(MariaDbServer server) : ValueTests(server);

    private sealed class Table<T>(IDatabaseServer? server, ValueKind<T> kind) : ModelSite<ValuesDb<T>>(server)
    {
        private const int Rounds = 3;

        private List<T> expected = [];

        private IEnumerable<int> Ids => Enumerable.Range(0, expected.Count);

        public async Task Check()
        {
            await StartWithTables();

            // A choice of 0 saves the value through the context. Any other picks a spelling for plain SQL.
            var value = Gen.Select(kind.Values, Gen.Int[0, 7], (drawn, dice) => dice == 0 ? default! : drawn);
            var rows = Gen.Select(value, Gen.Int[-4, 5].Select(choice => Math.Max(0, choice))).Array[24];
            await rows.Holds(Rounds, async drawn =>
            {
                // Each value is there twice, most likely in two spellings.
                List<(T Value, int Choice)> all =
                [
                    .. drawn,
                    .. drawn.Zip(drawn.Reverse(), (one, other) => (one.Item1, other.Item2)),
                ];
                expected = all.ConvertAll(row => row.Value is null ? row.Value : kind.Stored(row.Value));
                var db = NewContext();
                await Store(db, all);

                await CheckReading(db, all);
                foreach (var column in (string[])[nameof(Cell<>.Plain), nameof(Cell<>.Indexed)])
                {
                    await CheckFilters(db, column, [.. drawn.Take(6).Select(row => row.Item1)]);
                    await CheckSorting(db, column);
                }

                // The concurrency token must match for each row to be deleted.
                db.RemoveRange(await db.Cells.ToListAsync());
                Assert.Equal(all.Count, await db.SaveChangesAsync());
            });
        }

        private static Expression<Func<Cell<T>, TResult>> Lambda<TResult>(
            string column,
            Func<Expression, Expression> body
        )
        {
            var cell = Expression.Parameter(typeof(Cell<T>));
            return Expression.Lambda<Func<Cell<T>, TResult>>(body(Expression.Property(cell, column)), cell);
        }

        private static MemberExpression Parameter<TValue>(TValue value) =>
            Expression.Field(Expression.Constant(new StrongBox<TValue>(value)), nameof(StrongBox<>.Value));

        private static Task<List<int>> IdsWhere(
            ValuesDb<T> db,
            string column,
            Func<Expression, Expression> condition
        ) => db.Cells.Where(Lambda<bool>(column, condition)).Select(cell => cell.Id).OrderBy(id => id).ToListAsync();

        private async Task Store(ValuesDb<T> db, List<(T Value, int Choice)> rows)
        {
            List<string> plainRows = [];
            foreach (var (id, (value, choice)) in rows.Index())
            {
                if (choice == 0)
                {
                    db.Add(
                        new Cell<T>
                        {
                            Id = id,
                            Plain = value,
                            Indexed = value,
                        }
                    );
                    continue;
                }

                var spellings = value is null ? ["NULL"] : kind.Spellings(expected[id], DialectName);
                var literal = spellings[choice % spellings.Length];
                plainRows.Add($"({id}, {literal}, {literal})");
            }

            await db.SaveChangesAsync();
            db.ChangeTracker.Clear();
            Query($"""INSERT INTO cell ("Id", "Plain", "Indexed") VALUES {string.Join(", ", plainRows)}""");
        }

        private async Task CheckReading(ValuesDb<T> db, List<(T Value, int Choice)> rows)
        {
            var read = await db.Cells.AsNoTracking().OrderBy(cell => cell.Id).Select(cell => cell.Plain).ToListAsync();
            Assert.Equal(expected, read);

            // PostgreSQL keeps the trailing zeros that plain SQL wrote.
            var keepsZeros = IsPostgres && typeof(T) == typeof(decimal?);
            var compared = Ids.Where(id => !keepsZeros || rows[id].Choice == 0).ToList();
            Assert.Equal(
                JsonSerializer.Serialize(compared.Select(id => expected[id])),
                JsonSerializer.Serialize(compared.Select(id => read[id]))
            );
        }

        private async Task CheckFilters(ValuesDb<T> db, string column, List<T> probes)
        {
            int Compare(int id, T probe) =>
                kind.Order.Compare(expected[id], probe is null ? probe : kind.Stored(probe));

            foreach (var probe in probes)
            {
                var equal = Ids.Where(id => Compare(id, probe) == 0).ToList();
                Assert.Equal(equal, await IdsWhere(db, column, value => Expression.Equal(value, Parameter(probe))));
                Assert.Equal(
                    Ids.Except(equal),
                    await IdsWhere(db, column, value => Expression.NotEqual(Parameter(probe), value))
                );
                if (!kind.HasOperators || probe is null)
                    continue;

                var less = Ids.Where(id => expected[id] is not null && Compare(id, probe) < 0);
                Assert.Equal(less, await IdsWhere(db, column, value => Expression.LessThan(value, Parameter(probe))));
                var atLeast = Ids.Where(id => Compare(id, probe) >= 0);
                Assert.Equal(
                    atLeast,
                    await IdsWhere(db, column, value => Expression.LessThanOrEqual(Parameter(probe), value))
                );
            }

            var literal = probes.First(probe => probe is not null);
            Assert.Equal(
                Ids.Where(id => Compare(id, literal) == 0),
                await IdsWhere(db, column, value => Expression.Equal(value, Expression.Constant(literal, typeof(T))))
            );
            Assert.Equal(
                Ids.Where(id => probes.Exists(probe => Compare(id, probe) == 0)),
                await IdsWhere(db, column, value =>
                    Expression.Call(Parameter(probes), nameof(List<>.Contains), null, value)
                )
            );
        }

        private async Task CheckSorting(ValuesDb<T> db, string column)
        {
            var key = Lambda<T>(column, value => value);
            var cells = db.Cells;

            var ascending = cells.OrderBy(key).ThenBy(cell => cell.Id).Select(cell => cell.Id);
            Assert.Equal(Ids.OrderBy(id => expected[id], kind.Order), await ascending.ToListAsync());
            var descending = cells.OrderByDescending(key).ThenBy(cell => cell.Id).Select(cell => cell.Id);
            Assert.Equal(
                Ids.OrderByDescending(id => expected[id], kind.Order).Skip(1),
                await descending.Skip(1).ToListAsync()
            );

            var distinct = new SortedSet<T>(expected, kind.Order);
            Assert.Equal(distinct.Count, await cells.Select(key).Distinct().CountAsync());
            Assert.Equal(distinct.Count, (await cells.GroupBy(key).Select(group => group.Count()).ToListAsync()).Count);

            // PostgreSQL has no min or max of a uuid.
            if (!kind.HasOperators || typeof(T) == typeof(Guid?))
                return;
            Assert.Equal(distinct.First(value => value is not null), await cells.MinAsync(key));
            Assert.Equal(distinct.Max, await cells.MaxAsync(key));
        }
    }
}
