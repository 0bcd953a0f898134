using Ludo.CompilerServices;

namespace Ludo;

/// <summary>What every kind of controller has: the request, and the results that refuse it.</summary>
/// <remarks>
/// Derive from it directly for a class of interceptors alone, to use through <see cref="WithAttribute{T}"/> on any kind
/// of controller.
/// </remarks>
public abstract class BaseController
{
    /// <summary>The request.</summary>
    public HttpRequest Request => Run.Http.Request;

    /// <summary>The request's values as text.</summary>
    public Params Params => new(Run.Http);

    /// <summary>The visitor's session.</summary>
    public Session Session => VisitorState.Of(Run.Http).Session;

    /// <summary>The application's texts in the request's language.</summary>
    public Messages Messages => Run.Services.Languages.Of(Run.Http);

    /// <summary>
    /// The request's language: that of its cookie, else the best for <c>Accept-Language</c>, else the first of
    /// <c>application.langs</c>.
    /// </summary>
    /// <remarks>Setting it chooses the nearest language, for this request alone.</remarks>
    public string Lang
    {
        get => Messages.Lang;
        set => VisitorState.Of(Run.Http).Messages = Run.Services.Languages[value];
    }

    /// <summary>
    /// The zone in which the request's times are read and shown: that of its cookie, else <c>application.timeZone</c>,
    /// else UTC.
    /// </summary>
    /// <remarks>
    /// Setting it holds for this request alone. Do that in a <c>[Before]</c> method, which runs before the action's
    /// arguments are bound.
    /// </remarks>
    public TimeZoneInfo TimeZone
    {
        get => Run.OpenTimeZone().Read() ?? TimeZoneInfo.Utc;
        set => Run.OpenTimeZone().Set(value ?? throw new ArgumentNullException(nameof(value)));
    }

    /// <summary>
    /// Values that live as long as the request, for interceptors to hand to actions. A missing name reads as null.
    /// </summary>
    public IDictionary<object, object?> Args => Run.Http.Items;

    /// <summary>Cancelled when the client leaves.</summary>
    public CancellationToken Aborted => Run.Aborted;

    /// <summary>
    /// When the request arrived, by the application's clock. It stays the same when a suspended action runs again.
    /// </summary>
    public DateTimeOffset RequestTime => Run.Arrived;

    internal ActionRun Run
    {
        get =>
            field
            ?? throw new InvalidOperationException(
                $"{GetType().Name} has no request yet. "
                    + $"Use the request in an action or a [Before] method, not in the constructor."
            );
        set;
    }

    /// <summary>Waits without a thread, by the application's clock. It is cancelled when the client leaves.</summary>
    protected Task Delay(Duration duration, CancellationToken cancellationToken = default)
    {
        return Run.CountAsWaiting(
            cancellationToken.CanBeCanceled ? UntilEither() : Task.Delay(duration, Run.Services.Time, Aborted)
        );

        async Task UntilEither()
        {
            using var either = CancellationTokenSource.CreateLinkedTokenSource(Aborted, cancellationToken);
            await Task.Delay(duration, Run.Services.Time, either.Token);
        }
    }

    /// <summary>Sends the browser to an action or a static file, with 302 or 301.</summary>
    /// <remarks>After a method other than GET or POST it is 303, unless the target's route has that method.</remarks>
    protected static IResult Redirect(Call call, bool permanent = false) => new RedirectResult(call, permanent);

    /// <summary>
    /// Sends the browser to any URL, with 302 or 301. Check first that a URL from the visitor is one of yours.
    /// </summary>
    /// <remarks>After a method other than GET or POST, 303 is sent in place of 302.</remarks>
    /// <exception cref="ArgumentException">The URL is empty.</exception>
    protected static IResult Redirect(string url, bool permanent = false) => new RedirectResult(url, permanent);

    /// <summary>400, with the error page.</summary>
    protected static IResult BadRequest(string? why = null) => new ErrorResult(StatusCodes.Status400BadRequest, why);

    /// <summary>400, with a form's errors: for an API client, as RFC 9457 problem details.</summary>
    protected static IResult BadRequest(Form form) => new InvalidResult(form.Errors);

    /// <summary>401, with the error page. A realm makes the browser ask for a name and password.</summary>
    /// <remarks>Without a realm, the challenge is the one that the action has set, or Bearer.</remarks>
    protected static IResult Unauthorized(string? realm = null) => new ChallengeResult(realm);

    /// <summary>403, with the error page.</summary>
    protected static IResult Forbidden(string? why = null) => new ErrorResult(StatusCodes.Status403Forbidden, why);

    /// <summary>404, with the error page.</summary>
    protected static IResult NotFound(string? why = null) => new ErrorResult(StatusCodes.Status404NotFound, why);

    /// <summary>500, with the error page. The visitor sees <paramref name="why"/>, in prod too.</summary>
    protected static IResult Error(string? why = null) =>
        new ErrorResult(StatusCodes.Status500InternalServerError, why);

    /// <summary>Any status from 400 to 599, with the error page.</summary>
    protected static IResult Error(int status, string? why = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(status, 400);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(status, 599);
        return new ErrorResult(status, why);
    }
}
