using MySqlConnector;

namespace Ludo.Data.Tests;

public sealed class MySqlUrlTests(MariaDbServer server) : Site(server)
{
    [Theory]
    [InlineData("mysql://me:p%40ss@db.test:3307/shop?ssl-mode=VERIFY_IDENTITY", "me p@ss db.test 3307 shop VerifyFull")]
    [InlineData("mariadb://me:p@s/s#@[::1]/shop", "me p@s/s# ::1 3306 shop Preferred")]
    [InlineData(
        "jdbc:mysql://db.test/shop?useUnicode=yes&characterEncoding=UTF-8&useSSL=false",
        "conf secret db.test 3306 shop None"
    )]
    [InlineData(
        "jdbc:mysql://db.test/shop?useSSL=true&verifyServerCertificate=true",
        "conf secret db.test 3306 shop VerifyCA"
    )]
    [InlineData("jdbc:mariadb://a,b/shop?user=me&password=c&port=1&sslMode=trust", "me c a,b 1 shop Required")]
    [InlineData(
        "mysql://db.test/shop?ssl-ca=ca.pem&allowPublicKeyRetrieval=true",
        "conf secret db.test 3306 shop VerifyCA"
    )]
    [InlineData("mysql:root:word@shop", "root word localhost 3306 shop Preferred")]
    [InlineData("mysql:shop", "conf secret localhost 3306 shop Preferred")]
    public void Each_form_of_URL_is_read(string url, string expected)
    {
        var options = MySqlOptions(("db.url", url), ("db.user", "conf"), ("db.pass", "secret"));

        Assert.Equal(
            expected,
            $"{options.UserID} {options.Password} {options.Server} {options.Port} {options.Database} {options.SslMode}"
        );
    }

    [Theory]
    [InlineData("", 30u)]
    [InlineData("?maximumPoolSize=7", 7u)]
    public void The_pool_has_Ludos_size_unless_the_URL_gives_one(string query, uint expected) =>
        Assert.Equal(expected, MySqlOptions(("db.url", $"mysql://db.test/shop{query}")).MaximumPoolSize);

    [Fact]
    public void Any_encoded_password_comes_through() =>
        Seeded
            .Pick("a", "@", ":", "/", "?", "=", "&", "%", ";", "'", "\"", " ", "é", "+")
            .Joined(1, 8)
            .Holds(300, password =>
            {
                var options = MySqlOptions(("db.url", $"mysql://me:{Uri.EscapeDataString(password)}@db.test/shop"));
                Assert.Equal(password, new MySqlConnectionStringBuilder(options.ConnectionString).Password);
            });

    [Theory]
    [InlineData("mysql://ludo:hunter2@PLACE", "LUDO6002: The database 'default' (127.0.0.1:")]
    [InlineData("mysql://ludo:hunter2@PLACE?colour=hunter2", "parameter number 1")]
    [InlineData("mysql://ludo:hunter2@PLACE?sslMode=hunter2", "has a wrong value")]
    [InlineData("mysql://ludo:hunter2@127.0.0.1", "It names no database")]
    [InlineData("mysql://ludo:hunter2/shop", "not a MySQL URL")]
    public async Task A_wrong_URL_is_one_error_without_the_password(string url, string expected)
    {
        var message = await Refusal(LudoMode.Prod, $"--db.url={url.Replace("PLACE", Url.Split('@')[1])}");

        Assert.Contains(expected, message);
        Assert.DoesNotContain("hunter2", message);
    }

    [Fact]
    public async Task Without_its_package_the_error_says_to_add_it() =>
        Assert.Contains("ludo add mysql", await Refusal(LudoMode.Prod, "--ludo.modules.disabled=MySqlModule"));

    [Fact]
    public async Task A_test_gets_a_database_of_its_own_which_is_then_dropped()
    {
        const string TestDatabases =
            "SELECT count(*) FROM information_schema.tables WHERE table_name = 'only_in_a_test'";
        Write(1, "-- !Ups\nCREATE TABLE only_in_a_test (n int);");

        await using (await Start(LudoMode.Test, "--test.freshDatabases=true"))
            Assert.Equal(("", "1"), (Tables(), Query(TestDatabases)));

        Assert.Equal("0", Query(TestDatabases));
    }
}
