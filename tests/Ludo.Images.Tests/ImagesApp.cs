using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Images.Tests;

/// <summary>An application that measures an upload and has a captcha, on a clock that the tests move.</summary>
public sealed class ImagesApp : IAsyncLifetime
{
    private static readonly Lazy<CompiledApp> Compiled = new(() =>
        new AppFiles
        {
            ["conf/routes"] = "GET /captcha Comments.captcha\nGET /check Comments.check\nPOST /size Sizes.of",
            ["app/Comments.cs"] = """
                using Ludo.Images;

                public sealed class Sizes(IImages images) : Controller
                {
                    public async Task<IResult> Of(Upload photo) => Text($"{(await images.Read(photo)).Width}");
                }

                public sealed class Comments(ICaptchas captchas) : Controller
                {
                    public async Task<IResult> Captcha() => await captchas.Create(Session.Id);

                    public async Task<IResult> Check(string? code) => await captchas.Check(Session.Id, code) ? Ok() : BadRequest("Type the letters again.");
                }
                """,
        }.Compile()
    );

    public TestClock Clock { get; } = new();

    public RunningApp App { get; private set; } = null!;

    public IImages Images => App.Host.Services.GetRequiredService<IImages>();

    public ICaptchas Captchas => App.Host.Services.GetRequiredService<ICaptchas>();

    public static async Task<ImagesApp> Start(params string[] settings) =>
        new() { App = await Compiled.Value.Start(new() { Args = settings }) };

    public async ValueTask InitializeAsync() => App = await Compiled.Value.Start(new() { Time = Clock });

    public ValueTask DisposeAsync() => App.DisposeAsync();
}
