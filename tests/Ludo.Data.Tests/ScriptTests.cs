using CsCheck;
using Ludo.Data.Dialects;

namespace Ludo.Data.Tests;

public sealed class ScriptTests
{
    private static readonly Dictionary<string, SqlSyntax> Syntaxes = new()
    {
        ["Unknown"] = SqlSyntax.Generic,
        ["Sqlite"] = new SqliteDialect().Syntax,
        ["Postgres"] = Site.PostgresDialect.Syntax,
        ["MySql"] = Site.MySqlDialect.Syntax,
        ["Standard"] = new SqlSyntax(),
        ["Escaping"] = new SqlSyntax { BackslashEscapes = true, HashComments = true },
    };

    [Theory]
    [InlineData("# --- !Ups", "# --- !Downs")]
    [InlineData("# ---!Ups", "# -- !Downs")]
    [InlineData("   # --- !Ups  ", "\t# --- !Downs")]
    [InlineData("-- !Ups", "-- !Downs")]
    [InlineData("--- !Ups", "--- !Downs")]
    [InlineData("-- # --- !Ups", "-- # --- !Downs")]
    [InlineData("#--- !Ups", "#--- !Downs ---")]
    [InlineData("--\u00A0!UPS", "-- !downs")]
    [InlineData("# first !Ups", "-- !Downs drop it all")]
    public void Every_spelling_of_a_marker_is_read(string ups, string downs)
    {
        var script = Parse($"Notes schema\n{ups}\nup 1;\nup 2\n{downs}\ndown;");

        Assert.Empty(script.Errors.Concat(script.Warnings));
        Assert.Equal(["up 1", "up 2"], script.Ups.Statements.Select(statement => statement.Sql));
        Assert.Equal(("down", 6), (script.Downs.Statements.Single().Sql, script.Downs.Statements.Single().Line));
    }

    [Theory]
    [InlineData("-- !Ups\nup;")]
    [InlineData("-- !Ups\r\nup;\n-- !Downs\r\n# nothing; really\n/* to; undo */")]
    public void Downs_may_be_missing_or_only_comments(string text)
    {
        var script = Script.Read(System.Text.Encoding.UTF8.GetBytes(text), "1.sql", SqlSyntax.Generic);

        Assert.Equal(
            (0, "up", 0),
            (script.Errors.Count, script.Ups.Statements.Single().Sql, script.Downs.Statements.Count)
        );
    }

    [Fact]
    public void A_repeated_marker_appends_and_lines_keep_their_numbers() =>
        Assert.Equal(
            [("a", 2), ("c", 6)],
            Parse("-- !Ups\na;\n-- !Downs\nb;\n-- !Ups\nc;")
                .Ups.Statements.Select(statement => (statement.Sql, statement.Line))
        );

    [Theory]
    [InlineData("# --- !Down")]
    [InlineData("-- !Dwons")]
    [InlineData("!Downs")]
    [InlineData("# --- Downs")]
    [InlineData("— !Downs")]
    [InlineData("/* !Downs */")]
    [InlineData("-- the !Downs come next")]
    public void A_near_miss_of_the_Downs_marker_is_an_error_and_not_more_Ups(string line) =>
        Assert.StartsWith(
            "1.sql(3,1): error LUDO6012: ",
            Parse($"-- !Ups\ncreate table t (n int);\n{line}\ndrop table t;").Errors.Single().Message
        );

    [Fact]
    public void SQL_above_the_first_marker_gets_a_warning() =>
        Assert.StartsWith(
            "1.sql(1,1): warning LUDO6014",
            Parse("create table t (n int);\n-- !Ups\n").Warnings.Single().AsWarning()
        );

    [Fact]
    public void A_guess_at_the_encoding_gets_a_warning() =>
        Assert.StartsWith(
            "1.sql(2,1): warning LUDO6015",
            Script
                .Read(System.Text.Encoding.Latin1.GetBytes("-- !Ups\na 'é'"), "1.sql", SqlSyntax.Generic)
                .Warnings.Single()
                .AsWarning()
        );

    [Fact]
    public void A_file_that_goes_on_in_another_encoding_is_an_error() =>
        Assert.StartsWith(
            "1.sql(3,1): error LUDO6015",
            Script
                .Read(
                    [.. "-- !Ups\na;\n"u8, .. System.Text.Encoding.Unicode.GetBytes("b;")],
                    "1.sql",
                    SqlSyntax.Generic
                )
                .Errors.Single()
                .Message
        );

    [Theory]
    [InlineData("Unknown", "a 'x; it''s'; b \"y;\"; c `z;`", "a 'x; it''s'|b \"y;\"|c `z;`")]
    [InlineData("Unknown", "-- it's; here\na; /* b; */ c -- d;\n;\n# it's; gone\ne; # too;", "a|c|e")]
    [InlineData(
        "Unknown",
        "create table t (\n# it's a key\nn int -- one; only\n);",
        "create table t (\n\nn int -- one; only\n)"
    )]
    [InlineData("Unknown", "-- only a comment;\n/* and; this */", "")]
    [InlineData("Unknown", "a;;\nb 'x;;y';", "a|b 'x;y'")]
    [InlineData("Unknown", "do $$ begin a;; b;; end $$; c", "do $$ begin a; b; end $$|c")]
    [InlineData("Unknown", @"a 'it\'s; it\'s'; b", @"a 'it\'s; it\'s'|b")]
    [InlineData(
        "Unknown",
        "create procedure p() begin if a then b;; end if;; begin c;; end;; end; d",
        "create procedure p() begin if a then b; end if; begin c; end; end|d"
    )]
    [InlineData("Postgres", @"a 'c:\'; b E'\';'; c", @"a 'c:\'|b E'\';'|c")]
    [InlineData("Postgres", "a $f$ $$; $f$; b $1, x$y$; c", "a $f$ $$; $f$|b $1, x$y$|c")]
    [InlineData("Postgres", "/* a /* b; */ c; */ d; select 1 # 2, j\n#> '{a}'; e", "d|select 1 # 2, j\n#> '{a}'|e")]
    [InlineData(
        "Postgres",
        "create rule r as on insert to t do (a; b); select array['];']",
        "create rule r as on insert to t do (a; b)|select array['];']"
    )]
    [InlineData(
        "Postgres",
        "create trigger t after update of begin on x execute function f(); b",
        "create trigger t after update of begin on x execute function f()|b"
    )]
    [InlineData("Sqlite", "a [it's;]; /* /* */ b", "a [it's;]|b")]
    [InlineData("Sqlite", "begin; a\u00A0'\u00A0'; end;", "begin|a '\u00A0'|end")]
    [InlineData("MySql", "a;\nDELIMITER //\nb; c// d '//'//\ndelimiter ;\ne; f", "a|b; c|d '//'|e|f")]
    [InlineData("MySql", "DELIMITER ;;\nb; c;; d;;\nDELIMITER ;\ne", "b; c|d|e")]
    [InlineData("MySql", "create table t (\ndelimiter text); a;; b", "create table t (\ndelimiter text)|a|b")]
    [InlineData(
        "MySql",
        "/*!40101 SET a = ';' */; /* b; */; /*M!100100 c */",
        "/*!40101 SET a = ';' */|/*M!100100 c */"
    )]
    [InlineData("Standard", "a $$; b `; c E'\\'; d", "a $$|b `|c E'\\'|d")]
    [InlineData("Escaping", "a 'x\\';' #> it's;\n; b", "a 'x\\';'|b")]
    public void Statements_end_where_the_database_would_end_them(string syntax, string sql, string expected) =>
        Assert.Equal(
            expected,
            string.Join(
                '|',
                SqlSplitter.SplitScript(sql, Syntaxes[syntax], 1).Statements.Select(statement => statement.Sql)
            )
        );

    [Fact]
    public void A_quotation_that_never_ends_is_named_where_it_starts() =>
        Assert.StartsWith(
            "1.sql(3,8): error LUDO6013",
            Parse("-- !Ups\na;\nselect 'oops;\nb;").Ups.SyntaxError!.Message
        );

    [Fact]
    public void Statements_come_back_whole_whatever_lies_between_them()
    {
        var statement = Seeded
            .Pick(" x", " 'a;b'", " \"c;\"", " $t$ ;'$$ $t$", " (d; e)", " /* ; ' */ y", " -- ;'\n z", " 'it''s'")
            .Joined(0, 6)
            .Select(rest => "s" + rest);
        var gap = Seeded.Pick(" ", "\n", "\n# it's;\n", "-- ';\n", "/* ; */").Joined(0, 3);
        Gen.Select(statement, gap)
            .Array[0, 8]
            .Holds(500, parts =>
                Assert.Equal(
                    parts.Select(part => part.Item1),
                    SqlSplitter
                        .SplitScript(
                            string.Concat(parts.Select(part => $"{part.Item1};{part.Item2}")),
                            Syntaxes["Postgres"],
                            1
                        )
                        .Statements.Select(found => found.Sql)
                )
            );
    }

    [Fact]
    public void Statements_come_back_whole_under_any_delimiter()
    {
        var statement = Seeded
            .Pick(" x", "; y", " '$$;;//'", " `//`", " /* $$ */ end", " 'it\\'s'")
            .Joined(0, 6)
            .Select(rest => "s" + rest);
        Gen.Select(statement, Seeded.Pick("$$", "//", ";;", "|"))
            .Array[0, 6]
            .Holds(500, parts =>
            {
                var script = string.Concat(parts.Select(part => $"DELIMITER {part.Item2}\n{part.Item1}{part.Item2}\n"));
                var found = SqlSplitter.SplitScript(script, Syntaxes["MySql"], 1).Statements;
                Assert.Equal(parts.Select(part => part.Item1), found.Select(each => each.Sql));
            });
    }

    [Fact]
    public void Any_text_is_read_without_a_crash_and_no_character_is_lost()
    {
        var text = Seeded.Pick(
            "'",
            "\"",
            "`",
            "$",
            "$$",
            "[",
            "]",
            "(",
            ";",
            "\\",
            "E",
            "#",
            "-",
            "/*",
            "*/",
            "\n",
            " ",
            "create trigger ",
            "begin ",
            "\ndelimiter ",
            "end",
            "\n-- !Ups\n",
            "!"
        );
        Gen.Select(text.Joined(0, 25), Seeded.Pick(Syntaxes.Values.ToArray()))
            .Holds(3000, input =>
            {
                Assert.Equal(
                    input.Item1,
                    string.Concat(SqlLexer.Read(input.Item1, input.Item2, 1).Select(token => token.Text))
                );
                Assert.All(Script.Parse(input.Item1, "1.sql", input.Item2).Ups.Statements, statement =>
                    Assert.NotEmpty(statement.Sql)
                );
            });
    }

    private static Script Parse(string text) => Script.Parse(text, "1.sql", SqlSyntax.Generic);
}
