using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Ludo.Production.Tests;

public sealed class HttpsTests : IDisposable
{
    private static readonly CompiledApp App = new AppFiles
    {
        ["conf/routes"] = "GET /in Pages.enter",
        ["app/Pages.cs"] = """
            public sealed class Pages : Controller
            {
                public IResult Enter() { Session["user"] = "Ada"; return Text(Routes.Pages.Enter().Absolute(Request)); }
            }
            """,
    }.Compile();

    private readonly ScratchFolder files = new();
    private readonly X509Certificate2 root = Issue("Root", null);

    public HttpsTests()
    {
        using var middle = Issue("Middle", root);
        using var leaf = Issue("localhost", middle);
        var key = leaf.GetECDsaPrivateKey()!;
        files["chain.pem"] = $"{leaf.ExportCertificatePem()}\n{middle.ExportCertificatePem()}\n";
        files["key.pem"] = key.ExportPkcs8PrivateKeyPem();
        files["locked.pem"] = key.ExportEncryptedPkcs8PrivateKeyPem(
            "sesame",
            new(PbeEncryptionAlgorithm.Aes256Cbc, HashAlgorithmName.SHA256, 1)
        );
        files["other.pem"] = root.GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem();
        File.WriteAllText(
            files.PathOf("notepad.pem"),
            (files["chain.pem"] + files["key.pem"]).ReplaceLineEndings("\r\n"),
            System.Text.Encoding.Unicode
        );
        using var withoutKey = X509CertificateLoader.LoadCertificate(middle.RawData);
        File.WriteAllBytes(
            files.PathOf("all.pfx"),
            new X509Certificate2Collection { withoutKey, leaf }.Export(X509ContentType.Pkcs12, "sesame")!
        );
    }

    [Theory]
    [InlineData("chain.pem", "key.pem", "")]
    [InlineData("chain.pem", "locked.pem", "sesame")]
    [InlineData("notepad.pem", "", "")]
    [InlineData("all.pfx", "", "sesame")]
    public async Task Http2_is_served_with_the_whole_chain(string file, string key, string password)
    {
        await using var app = await Start(file, key, password);

        using var response = await Get(UrlOf(app));

        Assert.Equal((HttpVersion.Version20, HttpStatusCode.OK), (response.Version, response.StatusCode));
    }

    [Fact]
    public async Task An_absolute_link_has_the_scheme_and_the_prefix()
    {
        await using var app = await Start("chain.pem", "key.pem", "");

        using var response = await Get(UrlOf(app));

        Assert.Equal(UrlOf(app), (await Reply.Read(response)).Body);
    }

    [Fact]
    public async Task The_session_cookie_is_secure_and_limited_to_the_prefix()
    {
        await using var app = await Start("chain.pem", "key.pem", "");

        using var response = await Get(UrlOf(app));

        Assert.Matches("(?i)^(?=.*; path=/shop)(?=.*; secure)", (await Reply.Read(response))["Set-Cookie"]);
    }

    [Theory]
    [InlineData("absent.pem", "", "", "certificate.file.*absent.pem.*HTTPS needs this file")]
    [InlineData("chain.pem", "", "", "certificate.key.file.*host.key")]
    [InlineData("chain.pem", "other.pem", "", "holds the key of the first certificate")]
    [InlineData("all.pfx", "", "wrong", "check certificate.password")]
    public async Task A_certificate_that_cannot_be_used_stops_the_start_with_the_cause(
        string file,
        string key,
        string password,
        string expected
    ) => Assert.Matches(expected, (await Assert.ThrowsAsync<LudoException>(() => Start(file, key, password))).Message);

    public void Dispose()
    {
        root.Dispose();
        files.Dispose();
    }

    private static X509Certificate2 Issue(string name, X509Certificate2? issuer)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var (request, names) = (
            new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256),
            new SubjectAlternativeNameBuilder()
        );
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(
            name == "localhost" ? names.Build() : X509BasicConstraintsExtension.CreateForCertificateAuthority()
        );
        return issuer is null
            ? request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1))
            : request
                .Create(issuer, issuer.NotBefore, issuer.NotAfter, RandomNumberGenerator.GetBytes(8))
                .CopyWithPrivateKey(key);
    }

    private static string UrlOf(RunningApp app) => $"https://127.0.0.1:{app.Address.Port}/shop/in";

    // The client trusts only the root, so the server has to send the certificate between them.
    private async Task<HttpResponseMessage> Get(string url)
    {
        using var handler = new SocketsHttpHandler { UseProxy = false };
        handler.SslOptions.CertificateChainPolicy = new()
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            CustomTrustStore = { root },
            RevocationMode = X509RevocationMode.NoCheck,
        };
        using var client = new HttpClient(handler) { DefaultRequestVersion = HttpVersion.Version20 };
        return await client.GetAsync(url);
    }

    private Task<RunningApp> Start(string file, string key, string password) =>
        App.Start(
            new()
            {
                Mode = LudoMode.Prod,
                Args =
                [
                    "--http.port=disabled",
                    "--https.port=0",
                    "--http.path=/shop",
                    $"--certificate.file={files.PathOf(file)}",
                    $"--certificate.key.file={(key == "" ? "" : files.PathOf(key))}",
                    $"--certificate.password={password}",
                ],
            }
        );
}
