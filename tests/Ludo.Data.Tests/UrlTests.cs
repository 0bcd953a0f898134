namespace Ludo.Data.Tests;

public sealed class UrlTests(PostgresServer server) : Site(server)
{
    [Theory]
    [InlineData("postgres://me:p%40ss@db.test:6543/shop?sslmode=verify-full", "me p@ss db.test 6543 shop VerifyFull")]
    [InlineData("postgresql://me:p@s/s#?@[::1]/shop", "me p@s/s#? ::1 5432 shop Prefer")]
    [InlineData(
        "jdbc:postgresql://db.test/shop?ssl=true&currentSchema=a&ApplicationName=b",
        "conf secret db.test 5432 shop VerifyFull"
    )]
    [InlineData("jdbc:postgresql:shop?user=a@b&password=c&connect_timeout=3", "a@b c localhost 5432 shop Prefer")]
    [InlineData(
        "postgres://a:1,b:2/shop?channel_binding=require&sslmode=require",
        "conf secret a:1,b:2 5432 shop Require"
    )]
    [InlineData("Host=db.test;Database=shop;Username=me", "me secret db.test 5432 shop Prefer")]
    public void Each_form_of_URL_is_read(string url, string expected)
    {
        var options = PostgresOptions(("db.url", url), ("db.user", "conf"), ("db.default.password", "secret"));

        Assert.Equal(
            expected,
            $"{options.Username} {options.Password} {options.Host} {options.Port} {options.Database} {options.SslMode}"
        );
    }

    [Theory]
    [InlineData("sslmode=require&sslrootcert=ca.pem", "VerifyCA ca.pem")]
    [InlineData("sslmode=verify-full&sslrootcert=ca.pem", "VerifyFull ca.pem")]
    [InlineData("sslmode=verify-full&sslrootcert=system", "VerifyFull ")]
    [InlineData("sslrootcert=system", "VerifyFull ")]
    public void A_root_certificate_is_checked_as_libpq_checks_it(string query, string expected)
    {
        var options = PostgresOptions(("db.url", $"postgres://db.test/shop?{query}"));

        Assert.Equal(expected, $"{options.SslMode} {options.RootCertificate}");
    }

    [Fact]
    public void The_systems_certificates_are_refused_unless_the_name_is_checked_too()
    {
        const string Weak = "postgres://db.test/shop?sslmode=require&sslrootcert=system";

        Assert.Contains(
            "sslmode=verify-full",
            Assert.Throws<LudoException>(() => PostgresOptions(("db.url", Weak))).Message
        );
    }

    [Fact]
    public void Any_encoded_password_comes_through() =>
        Seeded
            .Pick("a", "@", ":", "/", "?", "=", "&", "%", ";", "'", "\"", " ", "é", "+")
            .Joined(1, 8)
            .Holds(300, password =>
                Assert.Equal(
                    password,
                    new Npgsql.NpgsqlConnectionStringBuilder(
                        PostgresOptions(("db.url", $"postgres://me:{Uri.EscapeDataString(password)}@db.test/shop"))
                            .ToString()
                    ).Password
                )
            );

    [Fact]
    public async Task A_database_that_cannot_be_reached_or_read_is_one_error_without_the_password()
    {
        var place = Url.Split('@')[1];
        (string Url, string Expected)[] mistakes =
        [
            (
                $"postgres://ludo:hunter2@127.0.0.1:{PostgresServer.FreePort()}/shop",
                "LUDO6002: The database 'default' (127.0.0.1:"
            ),
            ($"postgres://ludo:hunter2@{place}", "password authentication failed"),
            ($"postgres://ludo:hunter2@{place}?colour=hunter2", "parameter number 1"),
            ("postgres://ludo:hunter2/shop", "neither a PostgreSQL URL"),
            ("Host=127.0.0.1;Password=a;hunter2=1", "neither a PostgreSQL URL"),
            ("Host=;Password=hunter2", "It names no host"),
            ($"postgres://ludo:hunter2@{place}?target_session_attrs=read-write", "only supported with multiple hosts"),
            ($"postgres://ludo:hunter2@{place}?sslnegotiation=direct", "SSL Mode has to be Require"),
            ("oracle://ludo:hunter2@127.0.0.1/shop", "no database that Ludo knows"),
            ("jdbc:h2:mem:play;PASSWORD=hunter2", "Write mem or fs"),
            ($"sqlite:{Files.Root}", "LUDO6002"),
        ];
        foreach (var (url, expected) in mistakes)
        {
            var message = await Refusal(LudoMode.Prod, $"--db.url={url}");
            Assert.Contains(expected, message);
            Assert.DoesNotContain("hunter2", message);
        }

        Assert.Contains("ludo add postgres", await Refusal(LudoMode.Prod, "--ludo.modules.disabled=PostgresModule"));
    }
}
