using System.Diagnostics;

namespace Benchmarks;

/// <summary>Requests with a body: a protected form post, many fields, and a large upload.</summary>
internal static class FormsScenario
{
    private const string FormType = "application/x-www-form-urlencoded";
    private const long Gibibyte = 1L << 30;

    public static async Task Run(Options options)
    {
        using var ludo = await Server.Start("ludo");
        using var mvc = await Server.Start("mvc-forms");
        if (options.Wants("upload"))
        {
            Report.Header("1 GiB upload", "MB of memory added at the peak", "seconds");
            foreach (var server in new[] { ludo, mvc })
                await Upload(server);
        }

        if (options.Wants("post"))
        {
            Load.Header();
            await Load.Compare("form post", [(mvc, await Order(mvc)), (ludo, await Order(ludo))], 16, options);
        }

        if (options.Wants("fields"))
            await Fields(ludo, options);
    }

    // With neither Origin nor Sec-Fetch-Site, so that Ludo checks the token as MVC does. Each post changes the cookie.
    private static async Task<string> Order(Server server)
    {
        using var page = await server.Client.GetAsync("/sign-in");
        var cookies = string.Join("; ", page.Headers.GetValues("Set-Cookie").Select(cookie => cookie.Split(';')[0]));
        var fields = "name=Sencha&email=guest%40example.org&count=2&due=2031-04-05&gift=true";
        var body = $"{fields}&authenticityToken={await page.Content.ReadAsStringAsync()}";
        async Task<HttpResponseMessage> Post(string text) =>
            await server.Client.SendAsync(
                new HttpRequestMessage(HttpMethod.Post, "/order")
                {
                    Content = new StringContent(text, null, FormType),
                    Headers = { { "Cookie", cookies } },
                }
            );

        using var good = await Post(body);
        using var forged = await Post(fields);
        using var wrong = await Post(body.Replace("count=2", "count=0", StringComparison.Ordinal));
        if (
            await good.Content.ReadAsStringAsync() != "guest orders 2 Sencha"
            || !good.Headers.Contains("Set-Cookie")
            || forged.IsSuccessStatusCode
            || wrong.IsSuccessStatusCode
        )
            throw new InvalidOperationException($"{server.Name} does not check and answer the form post as it should.");
        return $"POST /order HTTP/1.1\r\nHost: localhost\r\nCookie: {cookies}\r\nContent-Type: "
            + $"{FormType}\r\nContent-Length: {body.Length}\r\n\r\n{body}";
    }

    // The same number of fields in all, in small forms and in large ones.
    private static async Task Fields(Server server, Options options)
    {
        int[] sizes = [1_000, 10_000];
        var runs = sizes.ToDictionary(size => size, _ => new List<(double Milliseconds, double Kilobytes)>());
        for (var round = 0; round < (options.IsQuick ? 4 : 10); round++)
        {
            foreach (var size in sizes)
            {
                var body = string.Join(
                    '&',
                    Enumerable.Range(0, size / 2).Select(i => $"lines%5B{i}%5D.name=Tea&lines%5B{i}%5D.count=2")
                );
                var count = 500_000 / size;
                var allocated = (await server.Usage()).AllocatedBytes;
                var cpu = server.Process.TotalProcessorTime;
                for (var i = 0; i < count; i++)
                    await Expect(server, "/lines", new StringContent(body, null, FormType), $"{size / 2} lines");
                cpu = server.Process.TotalProcessorTime - cpu;

                // The first round warms up.
                if (round > 0)
                    runs[size]
                        .Add(
                            (
                                cpu.TotalMilliseconds / count,
                                ((await server.Usage()).AllocatedBytes - allocated) / 1000.0 / count
                            )
                        );
            }
        }

        Report.Header("fields", "CPU ms", "ratio", "kB allocated");
        double Cpu(int size) => runs[size].Select(run => run.Milliseconds).Median();
        foreach (var size in sizes)
            Report.Row(
                $"{size}",
                $"{Cpu(size):0.00}",
                $"{Cpu(size) / Cpu(sizes[0]):0.0}",
                $"{runs[size].Select(run => run.Kilobytes).Median():0}"
            );
    }

    private static async Task Upload(Server server)
    {
        await Send(1 << 20);
        var before = server.Process.WorkingSet64;
        var peak = 0L;
        var clock = Stopwatch.StartNew();
        var sending = Send(Gibibyte);
        while (await Task.WhenAny(sending, Task.Delay(20)) != sending)
            peak = Math.Max(peak, server.Process.WorkingSet64);
        await sending;
        Report.Row(
            server.Name,
            $"{(Math.Max(peak, server.Process.WorkingSet64) - before) / 1e6:0.0}",
            $"{clock.Elapsed.TotalSeconds:0.0}"
        );

        async Task Send(long length)
        {
            // A sparse file, which takes no room and is gone when it is closed.
            await using var file = new FileStream(
                Path.GetTempFileName(),
                FileMode.Open,
                FileAccess.ReadWrite,
                FileShare.None,
                0,
                FileOptions.DeleteOnClose
            );
            file.SetLength(length);
            await Expect(
                server,
                "/upload",
                new MultipartFormDataContent { { new StreamContent(file, 1 << 16), "file", "large.bin" } },
                $"{length} bytes"
            );
        }
    }

    private static async Task Expect(Server server, string path, HttpContent content, string expected)
    {
        using var reply = await server.Client.PostAsync(path, content);
        var text = await reply.Content.ReadAsStringAsync();
        if (!text.Contains($"\"{expected}\"", StringComparison.Ordinal))
            throw new InvalidOperationException($"{server.Name} answers {path} with: {text}");
    }
}
