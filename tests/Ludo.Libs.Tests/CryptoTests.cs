using System.Security.Cryptography;
using CsCheck;

namespace Ludo.Libs.Tests;

public sealed class CryptoTests
{
    private const string Secret = "0123456789abcdef0123456789abcdef";
    private const string Other = "another secret of the same length";

    [Fact]
    public void Digests_are_those_of_the_standards()
    {
        Assert.Equal("900150983cd24fb0d6963f7d28e17f72", Codec.HexMd5("abc"));
        Assert.Equal("a9993e364706816aba3e25717850c26c9cd0d89d", Codec.HexSha1("abc"));
        Assert.Equal("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad", Codec.HexSha256("abc"));
    }

    [Fact]
    public void Hmacs_are_those_of_the_standards()
    {
        Assert.Equal(
            "5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843",
            Crypto.Hmac("what do ya want for nothing?", "Jefe")
        );
        Assert.Equal(
            "effcdf6ae5eb2fa2d27416d5f184df9c259a7c79",
            Crypto.Hmac("what do ya want for nothing?", "Jefe", HashAlgorithmName.SHA1)
        );
    }

    [Fact]
    public void Bytes_come_back_from_hex_and_from_every_kind_of_base64() =>
        Gen
            .Byte.Array[0, 100]
            .Holds(300, bytes =>
            {
                string[] forms =
                [
                    Codec.EncodeBase64(bytes),
                    Codec.EncodeBase64Url(bytes),
                    Convert.ToBase64String(bytes, Base64FormattingOptions.InsertLineBreaks),
                ];
                Assert.All(forms, form => Assert.Equal(bytes, Codec.DecodeBase64(form)));
                Assert.Equal(bytes, Codec.DecodeHex(Codec.EncodeHex(bytes).ToUpperInvariant()));
            });

    [Fact]
    public void Text_is_utf8_and_what_is_no_base64_is_refused()
    {
        Assert.Equal(("dGjDqQ==", "thé"), (Codec.EncodeBase64("thé"), Codec.DecodeBase64Text("dGjDqQ")));
        Assert.Throws<FormatException>(() => Codec.DecodeBase64("no base64!"));
    }

    [Fact]
    public void Nothing_is_the_same_as_null() =>
        Assert.Equal(
            [true, false, false, false],
            [Crypto.Same("a", "a"), Crypto.Same("a", "ab"), Crypto.Same("", null), Crypto.Same(null, null)]
        );

    [Fact]
    public async Task What_is_signed_or_encrypted_holds_for_one_purpose_one_secret_and_no_change()
    {
        await using LibsApp app = await Start(Secret),
            stranger = await Start(Other),
            rotated = await Start(Other, "--application.secret.previous=" + Secret);
        var (signature, hidden) = (app.Crypto.Sign("7", "unsubscribe"), app.Crypto.Encrypt("thé", "reset"));

        Assert.Equal(
            (true, "thé"),
            (app.Crypto.Verify("7", signature, "unsubscribe"), app.Crypto.Decrypt(hidden, "reset"))
        );
        Assert.Equal(
            (true, "thé"),
            (rotated.Crypto.Verify("7", signature, "unsubscribe"), rotated.Crypto.Decrypt(hidden, "reset"))
        );
        Assert.Equal(
            (false, null),
            (stranger.Crypto.Verify("7", signature, "unsubscribe"), stranger.Crypto.Decrypt(hidden, "reset"))
        );
        Assert.Equal((false, null), (app.Crypto.Verify("7", signature), app.Crypto.Decrypt(hidden)));
        Assert.Equal((false, null), (app.Crypto.Verify("8", signature, "unsubscribe"), app.Crypto.Decrypt(null)));
        Assert.NotEqual(hidden, app.Crypto.Encrypt("thé", "reset"));
        Assert.All(Enumerable.Range(0, hidden.Length), at =>
            Assert.Null(
                app.Crypto.Decrypt($"{hidden[..at]}{(hidden[at] == 'A' ? 'Q' : 'A')}{hidden[(at + 1)..]}", "reset")
            )
        );
    }

    [Fact]
    public async Task A_password_hash_is_salted()
    {
        await using var app = await Start(Secret);

        Assert.NotEqual(app.Crypto.HashPassword("pässword"), app.Crypto.HashPassword("pässword"));
    }

    [Fact]
    public async Task A_password_hash_is_upgraded_when_the_cost_has_risen()
    {
        await using LibsApp old = await Start(Secret),
            today = await Start(Other, "--crypto.passwordIterations=2000");
        var hash = old.Crypto.HashPassword("pässword");

        Assert.Equal((false, null), (today.Crypto.CheckPassword("password", hash, out var none), none));
        Assert.True(today.Crypto.CheckPassword("pässword", hash, out var upgraded));
        Assert.Equal((true, null), (today.Crypto.CheckPassword("pässword", upgraded, out var again), again));
    }

    [Fact]
    public async Task A_malformed_hash_matches_no_password()
    {
        await using LibsApp old = await Start(Secret),
            today = await Start(Other, "--crypto.passwordIterations=2000");
        var hash = old.Crypto.HashPassword("pässword");

        Assert.All(new[] { null, "", " ", "pässword", "AAAA", hash[..20] }, stored =>
            Assert.False(today.Crypto.CheckPassword("pässword", stored, out _))
        );
    }

    [Fact]
    public async Task What_format_1_made_is_still_read()
    {
        await using var app = await Start(Secret);

        Assert.True(app.Crypto.Verify("thé", "1.iZ4J_F6-T1P_lrXro-2-96IXzle5K_0eX4y7Ga8WwSU", "link"));
        Assert.Equal("thé", app.Crypto.Decrypt("AeN5bP7opY5HF-T075Rb45mARm88fI1YG9kZvGtuoUulbPmokQ", "link"));
        Assert.True(
            app.Crypto.CheckPassword(
                "thé",
                "AQAAAAIAAAPoAAAAEAh0fBGmJUwZT3a/CIDukRXe4JWgINpxlYeKpGTUSvrjCFWsf2Vo6pC5qren8kzotA==",
                out _
            )
        );
    }

    private static Task<LibsApp> Start(string secret, params string[] settings) =>
        LibsApp.Start(["--application.secret=" + secret, "--crypto.passwordIterations=1000", .. settings]);
}
