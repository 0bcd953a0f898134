using System.ComponentModel;
using Microsoft.AspNetCore.Http.Features;

namespace Ludo.CompilerServices;

/// <summary>
/// Runs one request through an action and its interceptors. The generator derives a class for each route, whose fields
/// hold the bound arguments.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract partial class ActionRun
{
    private ActionEndpoint endpoint = null!;
    private List<BaseController>? disposables;
    private bool isBound;
    private BodyKind bodyKind;

    /// <summary>The request.</summary>
    protected internal HttpContext Http { get; private set; } = null!;

    /// <summary>Cancelled when the client leaves.</summary>
    protected internal virtual CancellationToken Aborted => Http.RequestAborted;

    /// <summary>A reader of the path and query.</summary>
    protected UrlValues Url => new(Http.Request, endpoint.Route);

    /// <summary>The result of an action that wrote the response itself.</summary>
    protected static IResult Written => Results.Empty;

    internal ActionServices Services => endpoint.Services;

    internal Route Route => endpoint.Route;

    internal bool IsNew { get; private set; } = true;

    /// <summary>An action's task, without a state machine of its own.</summary>
    protected static ValueTask<IResult> Awaitable(Task<IResult> action) => new(action);

    /// <inheritdoc cref="Awaitable(Task{IResult})"/>
    protected static ValueTask<IResult> Awaitable(ValueTask<IResult> action) => action;

    /// <summary>
    /// The request's services, for a run's controllers. From here to the end of the run, the log names the request.
    /// </summary>
    /// <remarks>A controller that takes no service has no logger, and so does not pay for that.</remarks>
    protected IServiceProvider OpenServices()
    {
        _ = RequestScope.Begin(Services.Errors.Logger, Http);
        return Http.RequestServices;
    }

    /// <summary>Creates the controller, and those that it is <c>[With]</c>.</summary>
    protected abstract void Create();

    /// <summary>Releases the controllers, and with them their services, while the request is suspended.</summary>
    protected abstract void Forget();

    /// <summary>Binds the action's arguments. Returns the error result if one is missing or invalid.</summary>
    protected virtual IResult? Bind() => null;

    /// <summary>The same, for an action whose arguments have validators.</summary>
    protected virtual ValueTask<IResult?> BindAndValidate() => new(Bind());

    /// <summary>Calls the action.</summary>
    protected abstract ValueTask<IResult> Invoke();

    /// <summary>Runs the <c>[Before]</c> methods until one has a result.</summary>
    protected virtual ValueTask<IResult?> Before() => default;

    /// <summary>Runs the <c>[After]</c> methods.</summary>
    protected virtual ValueTask<IResult> After(IResult result) => new(result);

    /// <summary>Runs the <c>[Catch]</c> methods until one has a result.</summary>
    protected virtual ValueTask<IResult?> Catch(Exception exception) => default;

    /// <summary>Runs the <c>[Finally]</c> methods.</summary>
    protected virtual ValueTask Finally(Exception? exception) => default;

    /// <summary>Logs the failure of a <c>[Finally]</c> method, which comes too late to change the response.</summary>
    protected void FinallyFailed(Exception exception) => Services.Errors.Log(Http, exception);

    /// <summary>Gives a new controller this request.</summary>
    protected T Attach<T>(T controller)
        where T : BaseController
    {
        controller.Run = this;
        return controller;
    }

    /// <summary>Gives a new controller this request, and disposes it when the request is over.</summary>
    protected T AttachDisposable<T>(T controller)
        where T : BaseController
    {
        (disposables ??= []).Add(controller);
        return Attach(controller);
    }

    internal Task Serve(HttpContext http, ActionEndpoint matched)
    {
        Http = http;
        endpoint = matched;
        started = matched.Services.Time.GetTimestamp();
        return CheckAndRun();
    }

    private Task RunToCompletion()
    {
        var outerScope = Http.Feature<IServiceProvidersFeature>();
        var timing = endpoint.Timings.Begin();
        var firstRun = RunOnce();
        if (!firstRun.IsCompletedSuccessfully)
            return ContinueRunning(firstRun, outerScope, timing);
        if (firstRun.Result is { } suspension)
            return ContinueRunning(new(suspension), outerScope, timing);
        End(timing);
        return Task.CompletedTask;
    }

    // The wait is written out here, since a method of its own would be one more object for each suspended request.
    private async Task ContinueRunning(
        ValueTask<Suspension?> run,
        IServiceProvidersFeature? outerScope,
        Timings.Run timing
    )
    {
        try
        {
            while (await run is { } suspension)
            {
                IsNew = false;
                Forget();
                await RunScopes.Release(Http, Services.Scopes, outerScope);

                using var wake = CancellationTokenSource.CreateLinkedTokenSource(Aborted, Services.Stopping);
                var waitStarted = Services.Time.GetTimestamp();
                var wait = suspension.Wait(Services.Time, wake.Token);
                Services.Metrics.AddSuspended(1);

                // Without the yield, a wait that is already over would make a loop that never releases its thread.
                await wait.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
                Services.Metrics.AddSuspended(-1);
                AddWaitSince(waitStarted);
                if (wake.IsCancellationRequested)
                {
                    await Services.Errors.Fail(Http, new OperationCanceledException(wake.Token));
                    break;
                }

                run = RunOnce();
            }

            if (!IsNew)
                RunScopes.Restore(Http);
        }
        finally
        {
            End(timing);
        }
    }

    // Returns null once the response is written.
    private async ValueTask<Suspension?> RunOnce()
    {
        IResult? result;
        Exception? failure = null;
        var isCreated = false;
        try
        {
            EnterTimeZone();
            Create();
            isCreated = true;
            try
            {
                // An interceptor may answer, then binding may refuse, and only then is the action called.
                result = await Before();
                EnterTimeZone();
                result ??= await BindOnce();
                result ??= await (endpoint.Wrappers.Length > 0 ? InvokeWrapped() : Invoke());
                if (result is null)
                    throw NoResult();
            }
            catch (Exception exception) when (!Services.Errors.IsInterruption(Http, exception))
            {
                failure = exception;
                result = await Catch(exception);

                // A response that has begun must not end as if it were whole.
                if (result is null || Http.Response.HasStarted)
                    throw;
            }

            if (result is not Suspension)
                await Send(failure is null ? await After(result) : result);
        }
        catch (Exception exception)
        {
            failure = exception;
            result = null;
            wasAborted = Http.Response.HasStarted && !Services.Errors.IsInterruption(Http, exception);
            await Services.Errors.Fail(Http, exception);
        }

        if (isCreated)
            await Finally(failure);
        if (disposables is not null)
            await DisposeControllers();
        return result as Suspension;
    }

    private Task Send(IResult result)
    {
        EnterTimeZone();
        if (result is IDirectResult own)
            return own.Send(Http, Services.Singletons);
        SecurityHeaders.AddWhenHtml(Http);
        return result is ILongLivedResult ? CountAsWaiting(result.ExecuteAsync(Http)) : result.ExecuteAsync(Http);
    }

    private ValueTask<IResult> InvokeWrapped()
    {
        Func<ValueTask<IResult>> call = Invoke;
        foreach (var wrapper in Enumerable.Reverse(endpoint.Wrappers))
        {
            var inner = call;
            call = () => wrapper.Around(Http, inner);
        }

        return call();
    }

    private async ValueTask DisposeControllers()
    {
        foreach (var controller in disposables!)
        {
            if (controller is IAsyncDisposable asynchronous)
                await asynchronous.DisposeAsync();
            else
                ((IDisposable)controller).Dispose();
        }

        disposables = null;
    }

    private InvalidOperationException NoResult() =>
        new($"{Route.Info.Action} returned null. Return a result, such as NotFound() or Ok().");
}
