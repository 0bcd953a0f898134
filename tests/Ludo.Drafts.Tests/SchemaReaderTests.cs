using CsCheck;
using Ludo.Data.Dialects;

namespace Ludo.Data.Tests;

public sealed class SchemaReaderTests
{
    private static readonly string[] Starts =
    [
        "CREATE TABLE t (a int, ",
        "CREATE TABLE u ",
        "ALTER TABLE known ",
        "CREATE INDEX ",
        "CREATE TRIGGER ",
        "CREATE SEQUENCE ",
        "ALTER ",
        "DROP ",
        "RENAME TABLE ",
        "COMMENT ON ",
        "DO $$ ",
        "INSERT INTO known ",
        "UPDATE known SET ",
        "DELETE FROM known ",
    ];

    private static readonly string[] Words = """
        ( ( ) ) [ ] , , . ; = - ' " ` $$ a b known "a" 'x' 1 int ADD DROP ALTER RENAME MODIFY CHANGE COLUMN CONSTRAINT TO ON
        PRIMARY KEY FOREIGN REFERENCES UNIQUE INDEX CHECK DEFAULT NOT NULL SET TYPE AS GENERATED COLLATE TABLE IF EXISTS
        VALUES WHERE AND FROM IS SCHEMA START
        """.Split([' ', '\n']);

    [Fact]
    public void No_text_makes_it_throw_or_loop()
    {
        var statements = Gen.Select(Seeded.Pick(Starts), Seeded.Pick(Words).Array[0, 10], (start, words) =>
            start + string.Join(' ', words)
        );
        Dialect[] dialects = [new SqliteDialect(), Site.PostgresDialect, Site.MySqlDialect];

        statements
            .Array[3]
            .Holds(3000, script =>
            {
                foreach (var dialect in dialects)
                {
                    var schema = new Schema(dialect);
                    var reader = new SchemaReader(schema, readsRows: true);
                    reader.Read("CREATE TABLE known (a int PRIMARY KEY, b int REFERENCES known)");
                    Array.ForEach(script, reader.Read);
                    new Origins(dialect, []).Mark(schema);
                }
            });
    }
}
