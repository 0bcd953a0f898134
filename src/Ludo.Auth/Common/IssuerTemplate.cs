namespace Ludo.Auth;

/// <summary>An issuer that may hold <c>{tenantid}</c>, as Microsoft's does for applications of many tenants.</summary>
internal static class IssuerTemplate
{
    private const string Placeholder = "{tenantid}";
    private const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;

    public static bool HasTenant(string issuer) => issuer.Contains(Placeholder, AnyCase);

    public static string Fill(string issuer, string tenant) => issuer.Replace(Placeholder, tenant, AnyCase);

    /// <summary>Whether a URL is the issuer, with any one segment in place of the tenant.</summary>
    public static bool Matches(string issuer, string url)
    {
        var expected = issuer.Split('/');
        var actual = url.Split('/');
        return expected.Length == actual.Length
            && expected.Zip(actual).All(pair => pair.First == pair.Second || pair.First.Equals(Placeholder, AnyCase));
    }
}
