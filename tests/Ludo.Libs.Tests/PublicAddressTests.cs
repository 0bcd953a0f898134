using System.Net;

namespace Ludo.Libs.Tests;

public sealed class PublicAddressTests(LibsApp app) : IClassFixture<LibsApp>
{
    // The rule alone, as a function. Nothing is sent to any of these.
    [Theory]
    [InlineData(
        false,
        "0.0.0.0 10.0.0.1 100.64.0.0 100.127.255.255 127.0.0.1 127.255.0.9 169.254.0.1 172.16.0.0 172.31.255.255 192.168.1.1"
    )]
    [InlineData(false, "192.0.0.8 192.0.2.1 198.18.0.1 198.51.100.1 203.0.113.1 224.0.0.1 240.0.0.1 255.255.255.255")]
    [InlineData(false, ":: ::1 fc00::1 fd12::1 fe80::1 fec0::1 ff02::1 2001:db8::1 2001::1 100::1")]
    [InlineData(false, "::ffff:127.0.0.1 ::ffff:10.0.0.1 ::10.0.0.1 64:ff9b::10.0.0.1 64:ff9b:1::1 2002:7f00:1::")]
    [InlineData(
        true,
        "9.255.255.255 11.0.0.0 100.63.255.255 100.128.0.0 172.15.255.255 172.32.0.0 192.169.0.0 223.255.255.255"
    )]
    [InlineData(true, "2001:200::1 2a00::1 ::ffff:11.0.0.0 64:ff9b::11.0.0.0")]
    public void Only_addresses_of_the_internet_are_public(bool isPublic, string addresses) =>
        Assert.All(addresses.Split(' '), address =>
            Assert.Equal(isPublic, PublicAddresses.IsPublic(IPAddress.Parse(address)))
        );

    [Theory]
    [InlineData("127.0.0.1")]
    [InlineData("localhost")]
    [InlineData("2130706433")]
    [InlineData("0x7f.1")]
    [InlineData("[::ffff:127.0.0.1]")]
    public async Task This_machine_is_refused_however_it_is_spelt_and_although_a_connection_to_it_is_open(string host)
    {
        var calls = 0;
        await using var server = await LoopbackServer.Start(http => http.Response.WriteAsync($"{calls++}"));
        (await app.WS.Url(server.Url).Get()).Dispose();

        await Assert.ThrowsAsync<PrivateAddressException>(() =>
            app.WS.Url(server.Url.Replace("127.0.0.1", host)).PublicOnly().WithRetries(3).Get()
        );

        Assert.Equal(1, calls);
    }
}
