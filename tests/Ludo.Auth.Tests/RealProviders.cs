[assembly: AssemblyFixture(typeof(Ludo.Auth.Tests.RealProviders))]

namespace Ludo.Auth.Tests;

/// <summary>The programs of the providers folder, started once for all the tests.</summary>
public sealed class RealProviders : IAsyncLifetime
{
    public const string Secret = "s3cret &+/";

    private readonly List<ChildProcess> processes = [];
    private string[]? urls;

    /// <summary>Where OpenID 2.0 and both kinds of OAuth are.</summary>
    public string Python => Urls[0];

    /// <summary>The issuer of OpenID Connect.</summary>
    public string Oidc => Urls[1];

    /// <summary>An application's arguments, which describe each provider as <c>demo</c>.</summary>
    public string[] Settings =>
        [
            $"--oidc.demo.issuer={Oidc}",
            "--oidc.demo.clientId=ludo",
            $"--oidc.demo.clientSecret={Secret}",
            $"--oauth2.demo.authorizationUrl={Python}/oauth2/authorize",
            $"--oauth2.demo.tokenUrl={Python}/oauth2/token",
            "--oauth2.demo.clientId=ludo",
            $"--oauth2.demo.clientSecret={Secret}",
            $"--oauth1.demo.requestTokenUrl={Python}/oauth1/request",
            $"--oauth1.demo.authorizationUrl={Python}/oauth1/authorize",
            $"--oauth1.demo.accessTokenUrl={Python}/oauth1/access",
            "--oauth1.demo.consumerKey=ludo",
            $"--oauth1.demo.consumerSecret={Secret}",
            $"--profiles.oauth1={Python}/oauth1/profile",
            $"--profiles.oauth2={Python}/oauth2/profile",
            "--openid.allowPrivateAddresses=true",
        ];

    private string[] Urls
    {
        get
        {
            Assert.SkipWhen(
                urls is null,
                "Debian's python3-openid or python3-oauthlib, or npm's oidc-provider, is missing. scripts/test installs them."
            );
            return urls;
        }
    }

    public async ValueTask InitializeAsync()
    {
        string[] needed =
        [
            "/usr/lib/python3/dist-packages/openid",
            "/usr/lib/python3/dist-packages/oauthlib",
            "artifacts/oidc-provider/node_modules",
        ];
        if (!needed.All(folder => Directory.Exists(Path.Combine(Repository.Root, folder))))
            return;
        var folder = Path.Combine(Repository.Root, "tests/Ludo.Auth.Tests/providers");
        processes.Add(new ChildProcess(folder, ["/usr/bin/python3", "server.py", "0"]));
        processes.Add(new ChildProcess(folder, ["node", "oidc.js", "0"]));
        urls = await Task.WhenAll(
            processes.Select(async process => (await process.Line("Provider at ")).Split(' ')[^1])
        );
    }

    public ValueTask DisposeAsync()
    {
        processes.ForEach(process => process.Dispose());
        return default;
    }
}
