using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Controllers.Tests;

public sealed class InterceptorTests(InterceptorTests.Fixture fixture) : IClassFixture<InterceptorTests.Fixture>
{
    private readonly RunningApp app = fixture.App;

    [Theory]
    [InlineData("/open", "200 open", "first own audit base action after finally:")]
    [InlineData("/closed", "403 403 Forbidden", "first own after finally:")]
    [InlineData("/closed?user=ada", "400 400 Bad Request\n'id' is required.", "first own audit base after finally:")]
    [InlineData("/closed?user=ada&id=1", "200 ada", "first own audit base action after finally:")]
    [InlineData("/replaced?user=ada", "200 replaced 200", "first extra own audit base after finally:")]
    [InlineData("/caught?user=ada", "200 caught no key", "first own audit base any finally:KeyNotFoundException")]
    public async Task Interceptors_run_in_order_around_the_action(string path, string expected, string steps)
    {
        Assert.Equal(expected, $"{await app.Get(path, "Accept: text/plain")}");
        Assert.Equal(steps, await Steps());
    }

    [Fact]
    public async Task An_exception_that_nothing_catches_is_a_500_and_still_reaches_finally()
    {
        Assert.Equal(500, (await app.Get("/uncaught?user=ada")).Status);
        Assert.Equal("first own audit base any finally:FormatException", await Steps());
    }

    [Fact]
    public async Task An_attribute_can_wrap_the_action()
    {
        Assert.Equal("200 outer(inner(wrapped))", $"{await app.Get("/wrapped?user=ada")}");
        Assert.Equal("first own audit base after finally:", await Steps());
    }

    [Theory]
    [InlineData(
        "[Before] IResult? Guard() => null;",
        "(1,60): error LUDO4002: The [Before] method Guard is not public."
    )]
    [InlineData(
        "[Before] public async void Guard() => await Task.Yield();",
        "(1,69): error LUDO4002: The [Before] method Guard must return void, Task"
    )]
    [InlineData(
        "[Finally] public IResult Last() => Ok();",
        "(1,67): error LUDO4002: The [Finally] method Last runs after the response."
    )]
    [InlineData(
        "[Before] public void Guard(Exception e) { }",
        "(1,63): error LUDO4002: The [Before] method Guard takes 'e'"
    )]
    [InlineData(
        "[Before(Unless = [\"Indx\"])] public void Guard() { }",
        "(1,43): error LUDO4003: Pages has no action 'Indx'. Did you mean 'Index'?"
    )]
    [InlineData(
        "[Before(Only = [\"Page.Index\"])] public void G() { }",
        "(1,43): error LUDO4003: There is no action 'Page.Index'. Did you mean 'Pages.Index'?"
    )]
    public void An_interceptor_that_would_not_run_is_an_error(string member, string expected)
    {
        var compiled = new AppFiles
        {
            ["conf/routes"] = "GET / Pages.index",
            ["app/Pages.cs"] = $"public sealed class Pages : Controller {{ {member} public IResult Index() => Ok(); }}",
        }.Compile();

        Assert.StartsWith("app/Pages.cs" + expected, Assert.Single(compiled.Diagnostics), StringComparison.Ordinal);
    }

    // The controller reports when it is disposed, which is after the response.
    private async Task<string> Steps() =>
        await app.Host.Services.GetRequiredService<Channel<string>>().Reader.ReadAsync();

    public sealed class Fixture()
        : AppFixture(
            new AppFiles
            {
                ["conf/routes"] = "GET /{action} Orders.{action}",
                ["app/Orders.cs"] = """
                public abstract class Base(List<string> steps) : Controller
                {
                    protected List<string> Steps => steps;
                    [Before] public void Inherited() => steps.Add("base");
                    [Before(Priority = -1)] public virtual void First() => steps.Add("overridden");
                    [Finally] public void Last(Exception? failure) => steps.Add("finally:" + failure?.GetType().Name);
                }

                public sealed class Audit(List<string> steps) : BaseController
                {
                    [Before] public async Task Note() { await Task.Yield(); steps.Add("audit"); }
                }

                public sealed class Extra(List<string> steps) : Controller
                {
                    [Before] public void Note() => steps.Add("extra");
                }

                [AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
                public sealed class WrapAttribute(string name) : Attribute, IAroundAction
                {
                    public async ValueTask<IResult> Around(HttpContext http, Func<ValueTask<IResult>> action) =>
                        Results.Text($"{name}({await action() switch { IValueHttpResult<string> text => text.Value, var other => Content(other) }})");

                    private static string? Content(IResult result) => ((Microsoft.AspNetCore.Http.HttpResults.ContentHttpResult)result).ResponseContent;
                }

                [With<Audit>]
                public sealed class Orders(List<string> steps, System.Threading.Channels.Channel<string> done) : Base(steps), IDisposable
                {
                    public override void First() => Steps.Add("first");
                    [Before] public void Own() => Steps.Add("own");

                    [Before(Unless = [nameof(Open)])]
                    public IResult? RequireUser(string? user)
                    {
                        Args["user"] = user;
                        return user is null ? Forbidden() : null;
                    }

                    [After] public void Note() => Steps.Add("after");
                    [After(Only = ["Orders.replaced"])] public Task<IResult> Replace(IResult result) =>
                        Task.FromResult(Text($"replaced {((IStatusCodeHttpResult)result).StatusCode}"));
                    [Catch(Priority = 1)] public IResult Missing(KeyNotFoundException error) => Text("caught " + error.Message);
                    [Catch] public void Any() => Steps.Add("any");

                    public IResult Open() { Steps.Add("action"); return Text("open"); }
                    public IResult Closed(int id) { Steps.Add("action"); return Text($"{Args["user"]}"); }
                    [With<Extra>] public IResult Replaced() => Ok();
                    [Wrap("outer"), Wrap("inner")] public IResult Wrapped() => Text("wrapped");
                    public IResult Caught() => throw new KeyNotFoundException("no key");
                    public IResult Uncaught() => throw new FormatException();
                    public void Dispose() => done.Writer.TryWrite(string.Join(' ', Steps));
                }
                """,
            },
            new()
            {
                Adjust = builder =>
                    builder.Services.AddSingleton(Channel.CreateUnbounded<string>()).AddScoped(_ => new List<string>()),
            }
        );
}
