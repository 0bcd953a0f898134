namespace Ludo.Auth.Tests;

/// <summary>The examples of RFC 5849. The messages are signed, and never sent.</summary>
public sealed class SignatureTests
{
    [Theory]
    [InlineData(
        "POST https://photos.example.net/initiate",
        "timestamp=137131200 nonce=wIjqoS callback=http://printer.example.com/ready",
        "",
        "74KNZJeDHnMBp0EMJ9ZHt%2FXKycU%3D"
    )]
    [InlineData(
        "POST https://photos.example.net/token",
        "timestamp=137131201 nonce=walatlh token=hh5s93j4hdidpola verifier=hfdp7dh39dks9884",
        "hdhd0244k9j7ao03",
        "gKgrFCywp7rO0OXSjdot%2FIHF7IU%3D"
    )]
    [InlineData(
        "GET http://photos.example.net/photos?file=vacation.jpg&size=original",
        "timestamp=137131202 nonce=chapoH token=nnch734d00sl2jdk",
        "pfkkdhi9sl3r4s00",
        "MdpQcU8iPSUjWoN%2FUDMsK2sui9I%3D"
    )]
    public async Task The_three_requests_of_section_1_2(
        string line,
        string values,
        string tokenSecret,
        string signature
    )
    {
        using var message = new HttpRequestMessage(new HttpMethod(line.Split(' ')[0]), line.Split(' ')[1]);

        await OAuth1Signature.Add(
            message,
            Protocol("consumer_key=dpf43f3p2l4k3l03 " + values),
            "kd94hf93k423kf44",
            tokenSecret
        );

        Assert.EndsWith($"oauth_signature=\"{signature}\"", $"{message.Headers.Authorization}");
    }

    [Fact]
    public void The_base_string_of_section_3_4_1_1() =>
        Assert.Equal(
            "POST&http%3A%2F%2Fexample.com%2Frequest&a2%3Dr%2520b%26a3%3D2%2520q%26a3%3Da%26b5%3D%253D%25253D%26c%2540%3D%26c2%3D%26oauth_consumer_"
                + "key%3D9djdj82h48djs9d2%26oauth_nonce%3D7d8f3e4a%26oauth_signature_method%3DHMAC-SHA1%26oauth_timestamp%3D137131201%26oauth_token%3Dkkk9d7dh3k39sjv7",
            OAuth1Signature.BaseString(
                "POST",
                new Uri("http://example.com/request?b5=%3D%253D&a3=a&c%40=&a2=r%20b"),
                "c2&a3=2+q",
                Protocol("consumer_key=9djdj82h48djs9d2 token=kkk9d7dh3k39sjv7 timestamp=137131201 nonce=7d8f3e4a")
            )
        );

    [Theory]
    [InlineData("http://EXAMPLE.COM:80/r%20v/X?id=123", "http://example.com/r%20v/X")]
    [InlineData("https://www.example.net:8080/?q=1", "https://www.example.net:8080/")]
    public void The_uris_of_section_3_4_1_2(string url, string expected) =>
        Assert.Equal(
            expected,
            Uri.UnescapeDataString(OAuth1Signature.BaseString("GET", new Uri(url), "", []).Split('&')[1])
        );

    [Theory]
    [InlineData("Photos.Example.net")]
    [InlineData("photos.example.net:80")]
    public async Task The_host_header_is_signed_in_place_of_the_address_that_is_dialled(string host)
    {
        using var message = new HttpRequestMessage(
            HttpMethod.Get,
            "http://127.0.0.1:8080/photos?file=vacation.jpg&size=original"
        );
        message.Headers.TryAddWithoutValidation("Host", host);
        var protocol = Protocol(
            "consumer_key=dpf43f3p2l4k3l03 timestamp=137131202 nonce=chapoH token=nnch734d00sl2jdk"
        );

        await OAuth1Signature.Add(message, protocol, "kd94hf93k423kf44", "pfkkdhi9sl3r4s00");

        Assert.EndsWith("oauth_signature=\"MdpQcU8iPSUjWoN%2FUDMsK2sui9I%3D\"", $"{message.Headers.Authorization}");
    }

    [Fact]
    public void Bytes_that_are_not_utf8_are_signed_as_they_are_sent() =>
        Assert.EndsWith(
            "&f%3Dth%25E9%26q%3Dcaf%25E9%26u%3Dcaf%25C3%25A9",
            OAuth1Signature.BaseString("POST", new Uri("http://example.com/?q=caf%E9&u=café"), "f=th%e9", [])
        );

    private static (string, string)[] Protocol(string values) =>
        [
            .. $"signature_method=HMAC-SHA1 {values}"
                .Split(' ')
                .Select(pair => pair.Split('='))
                .Select(pair => ("oauth_" + pair[0], pair[1])),
        ];
}
