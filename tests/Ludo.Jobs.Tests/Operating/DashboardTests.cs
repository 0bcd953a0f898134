using System.Security.Claims;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo.Jobs.Tests;

public sealed class DashboardTests : OperatedSite
{
    private const string OwnPage = "Sec-Fetch-Site: same-origin";

    [Fact]
    public async Task Each_page_is_under_the_applications_path()
    {
        var (id, _) = await TwoFailed();
        await using var site = await Open(LudoMode.Dev, "--http.path=/shop");

        foreach (var page in (string[])["", "/jobs?state=failed&page=9", $"/jobs/{id}", "/schedules", "/workers"])
        {
            var reply = await site.Get($"/shop/@jobs{page}");
            Assert.Equal(200, reply.Status);
            Assert.DoesNotMatch("(href|action)=\"(?!/shop/@jobs|data:)", reply.Body);
        }
    }

    [Fact]
    public async Task Users_text_stays_text_and_secrets_are_masked()
    {
        var (id, _) = await TwoFailed();
        await Sql("""UPDATE ludo_queue SET type = '<i>', data = '{"a":"<i>","token":"hunter2"}'""");
        await using var site = await Open(LudoMode.Dev);

        foreach (
            var page in (string[])["jobs?state=failed", $"jobs/{id}", "confirm?all=retry&state=failed&class=%3Ci%3E"]
        )
        {
            var html = (await site.Get($"/@jobs/{page}")).Body;
            Assert.Contains("&lt;i&gt;", html, StringComparison.Ordinal);
            Assert.DoesNotMatch("<i>|hunter2", html);
        }
    }

    [Fact]
    public async Task A_ticked_job_is_retried_at_once()
    {
        var (id, _) = await TwoFailed();
        await using var site = await Open(LudoMode.Dev);

        var reply = await Post(site, $"change=retry&state=failed&id={id}", OwnPage);

        Assert.Equal("/@jobs/jobs?state=failed", reply["Location"]);
        Assert.Equal(JobState.Waiting, (await Find(id)).State);
        Assert.Equal(1, await CountOf(JobState.Failed));
    }

    [Fact]
    public async Task Discarding_all_that_match_asks_first()
    {
        var (inDefault, inMail) = await TwoFailed();
        await using var site = await Open(LudoMode.Dev);

        var question = await site.Get((await Post(site, "all=discard&state=failed&queue=mail", OwnPage))["Location"]!);
        Assert.Contains("Discard 1 failed job?", question.Body, StringComparison.Ordinal);
        Assert.Equal(2, await CountOf(JobState.Failed));

        var fields = Regex.Matches(question.Body, "name=\"(\\w+)\" value=\"(\\w+)\"");
        var answer = string.Join('&', fields.Select(field => $"{field.Groups[1]}={field.Groups[2]}"));
        Assert.Contains($"id={inMail:N}", answer, StringComparison.Ordinal);
        await Post(site, answer, OwnPage);
        Assert.Equal(inDefault, Assert.Single(await Queue.List(new JobFilter())).Id);
    }

    [Theory]
    [InlineData("all=discard&state=failed&confirmed=1", OwnPage, 303)]
    [InlineData("all=discard&state=failed&confirmed=500", OwnPage, 303)]
    [InlineData("change=discard&state=failed&confirmed=2", OwnPage, 303)]
    [InlineData("all=discard&confirmed=2", OwnPage, 400)]
    [InlineData("all=discard&state=failed&confirmed=2", "Sec-Fetch-Site: same-site", 403)]
    [InlineData("all=discard&state=failed&confirmed=2", "Origin: http://other.example", 403)]
    [InlineData("all=discard&state=failed&confirmed=2", "Accept: */*", 403)]
    public async Task A_stale_incomplete_or_foreign_form_changes_nothing(string form, string header, int status)
    {
        await TwoFailed();
        await using var site = await Open(LudoMode.Prod, "--jobs.dashboard.policy=operators");

        Assert.Equal(status, (await Post(site, form, header, "Role: operator")).Status);
        Assert.Equal(2, await CountOf(JobState.Failed));
    }

    [Fact]
    public async Task A_get_changes_nothing()
    {
        await TwoFailed();
        await using var site = await Open(LudoMode.Dev);

        await site.Get("/@jobs/change?all=discard&state=failed&confirmed=2", OwnPage);
        await site.Get("/@jobs/confirm?all=discard&state=failed&confirmed=2", OwnPage);

        Assert.Equal(2, await CountOf(JobState.Failed));
    }

    [Fact]
    public async Task In_dev_it_does_not_answer_through_a_proxy()
    {
        await using var site = await Open(LudoMode.Dev);

        Assert.Equal(403, (await site.Get("/@jobs", "X-Forwarded-For: 192.0.2.1")).Status);
    }

    [Fact]
    public async Task In_prod_it_is_closed_unless_a_policy_is_named()
    {
        await using var site = await Open(LudoMode.Prod);

        Assert.Equal(404, (await site.Get("/@jobs", "Role: operator")).Status);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_policy_lets_in_only_those_who_meet_it(bool hasOwnMain)
    {
        var options = OptionsFor(LudoMode.Prod, "--jobs.dashboard.policy=operators", "--jobs.dashboard.path=/ops/jobs");
        await using var site = await App.Start(hasOwnMain ? options with { OwnMain = app => app.UseLudo() } : options);

        Assert.Equal(200, (await site.Get("/ops/jobs/workers", "Role: operator")).Status);
        Assert.Equal(403, (await site.Get("/ops/jobs/workers", "Role: customer")).Status);
        Assert.Equal(403, (await site.Get("/ops/jobs")).Status);
    }

    [Fact]
    public async Task A_policy_that_does_not_exist_stops_the_start()
    {
        var error = await Assert.ThrowsAsync<LudoException>(() => Open(LudoMode.Prod, "--jobs.dashboard.policy=ops"));

        Assert.Contains("no authorization policy 'ops'", error.Message, StringComparison.Ordinal);
    }

    private static async Task<Reply> Post(RunningApp site, string form, params string[] headers)
    {
        using var content = new StringContent(form, Encoding.UTF8, "application/x-www-form-urlencoded");
        return await site.Send("POST", "/@jobs/change", content, headers);
    }

    private Task<RunningApp> Open(LudoMode mode, params string[] settings) => App.Start(OptionsFor(mode, settings));

    private StartOptions OptionsFor(LudoMode mode, params string[] settings) =>
        new()
        {
            Mode = mode,
            Args = [$"--db.url={Url}", "--jobs.workers=false", .. settings],
            Adjust = builder =>
            {
                new OperatorsModule().ConfigureServices(builder.Services, new("", mode, ""), builder.Configuration);
                builder.Services.AddSingleton<IStartupFilter, RoleFromHeader>();
            },
        };

    private sealed class RoleFromHeader : IStartupFilter
    {
        public Action<IApplicationBuilder> Configure(Action<IApplicationBuilder> next) =>
            app =>
            {
                app.Use(rest =>
                    http =>
                    {
                        if (http.Request.Headers["Role"] is [{ } role])
                            http.User = new(new ClaimsIdentity([new Claim(ClaimTypes.Role, role)], "header"));
                        return rest(http);
                    }
                );
                next(app);
            };
    }
}
