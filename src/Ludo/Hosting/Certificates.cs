using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;

namespace Ludo;

/// <summary>The server's certificate and its chain, from a PEM or a PFX file.</summary>
internal static class Certificates
{
    private const string FileKey = "certificate.file";
    private const string KeyFileKey = "certificate.key.file";
    private const string PasswordKey = "certificate.password";

    /// <summary>
    /// Turns TLS on, and with it HTTP/2. With no file in the conf or at Play's place, dev mode uses the SDK's own
    /// certificate.
    /// </summary>
    public static void Apply(WebApplicationBuilder builder, IConfiguration config, LudoEnvironment environment)
    {
        builder.WebHost.UseKestrelHttpsConfiguration();
        var name = config[FileKey] is { Length: > 0 } given ? given : null;
        var path = Path.Combine(environment.RootPath, name ?? "conf/host.cert");
        if (name is null && !File.Exists(path) && environment.Mode != LudoMode.Prod)
            return;

        var all = Read(path, config, environment.RootPath);
        var own = all.FirstOrDefault(certificate => certificate.HasPrivateKey)
            ?? throw config.Invalid(FileKey, "It holds no private key. Export it with one.");
        all.Remove(own);
        builder.WebHost.ConfigureKestrel(kestrel =>
            kestrel.ConfigureHttpsDefaults(tls =>
            {
                tls.ServerCertificate = own;
                tls.ServerCertificateChain = all;
            })
        );
    }

    private static X509Certificate2Collection Read(string path, IConfiguration config, string root)
    {
        var password = config[PasswordKey] is { Length: > 0 } given ? given : null;
        var bytes = Bytes(path, FileKey, config);
        var text = TextDecoding.Decode(bytes);
        var isPem = text.Contains("-----BEGIN ", StringComparison.Ordinal);
        try
        {
            if (!isPem)
                return X509CertificateLoader.LoadPkcs12Collection(bytes, password);
            var holdsKey = text.Contains("PRIVATE KEY-----", StringComparison.Ordinal);
            var defaultKeyName = holdsKey ? path : "conf/host.key";
            var keyName = config[KeyFileKey] is { Length: > 0 } named ? named : defaultKeyName;
            var key = TextDecoding.Decode(Bytes(Path.Combine(root, keyName), KeyFileKey, config));
            X509Certificate2Collection all = [];
            all.ImportFromPem(text);
            using var own = key.Contains("ENCRYPTED", StringComparison.Ordinal)
                ? X509Certificate2.CreateFromEncryptedPem(text, key, password)
                : X509Certificate2.CreateFromPem(text, key);

            // Windows cannot serve with a key that is only in memory.
            all[0] = X509CertificateLoader.LoadPkcs12(own.Export(X509ContentType.Pkcs12), null);
            return all;
        }
        catch (Exception exception) when (exception is CryptographicException or ArgumentException)
        {
            var fix = isPem
                ? $"Check that {KeyFileKey} holds the key of the first certificate, and {PasswordKey}."
                : $"Name a PEM or PFX file, and check {PasswordKey}.";
            throw config.Invalid(FileKey, $"{exception.Message} {fix}");
        }
    }

    private static byte[] Bytes(string path, string key, IConfiguration config)
    {
        try
        {
            return File.ReadAllBytes(path);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw config.Invalid(
                key,
                $"{exception.Message} HTTPS needs this file: check its path, and that this user may read it."
            );
        }
    }
}
