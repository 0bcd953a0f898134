using System.Security.Claims;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Mvc;

namespace Benchmarks;

/// <summary>MVC with its antiforgery and cookie authentication, which the other workloads should not pay for.</summary>
public static class MvcFormsPeer
{
    public static WebApplication Build(WebApplicationBuilder builder)
    {
        builder.Services.AddDataProtection().UseEphemeralDataProtectionProvider();
        builder.Services.AddAuthentication().AddCookie();
        builder.Services.AddAntiforgery(antiforgery => antiforgery.FormFieldName = "authenticityToken");
        return MvcPeer.Build(builder);
    }
}

/// <summary>The workloads that send a body.</summary>
public sealed class FormsController : Controller
{
    [HttpGet("/sign-in")]
    public async Task<IActionResult> Start([FromServices] IAntiforgery antiforgery)
    {
        await HttpContext.SignInAsync(HttpContext.User = Customer(new Claim(ClaimTypes.Name, "guest")));
        return Content(antiforgery.GetAndStoreTokens(HttpContext).RequestToken!);
    }

    [HttpPost("/order"), Authorize, ValidateAntiForgeryToken]
    public async Task<IActionResult> Order(OrderForm form)
    {
        if (!ModelState.IsValid)
            return BadRequest(ModelState);
        var user = User.Identity!.Name!;
        await HttpContext.SignInAsync(Customer(new Claim(ClaimTypes.Name, user), new Claim("last", form.Name)));
        return Content($"{user} orders {form.Count} {form.Name}");
    }

    [HttpPost("/upload"), DisableRequestSizeLimit, RequestFormLimits(MultipartBodyLengthLimit = long.MaxValue)]
    public Greeting Upload(IFormFile file) => new($"{file.Length} bytes");

    private static ClaimsPrincipal Customer(params Claim[] claims) =>
        new(new ClaimsIdentity(claims, CookieAuthenticationDefaults.AuthenticationScheme));
}
