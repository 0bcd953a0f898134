using Microsoft.Extensions.Http.Resilience;
using Polly;
using Polly.Retry;

namespace Ludo.Libs;

/// <summary>Retries calls that are safe to repeat, by the rules of Microsoft's resilience library.</summary>
internal sealed class Retries(TimeProvider time)
{
    private static readonly ResiliencePropertyKey<WSCall> CallKey = new("Ludo.WS");

    private readonly ResiliencePipeline<HttpResponseMessage> pipeline =
        new ResiliencePipelineBuilder<HttpResponseMessage> { TimeProvider = time }
            .AddRetry(
                new HttpRetryStrategyOptions
                {
                    MaxRetryAttempts = int.MaxValue,
                    Delay = TimeSpan.FromMilliseconds(200),
                    MaxDelay = TimeSpan.FromSeconds(5),
                    ShouldHandle = attempt => ValueTask.FromResult(ShouldRetry(attempt, time.GetUtcNow())),
                }
            )
            .Build();

    public static bool ApplyTo(HttpMethod method, WSCall call) =>
        call.Retries > 0 && (IsIdempotent(method) || call.HasHeader("Idempotency-Key"));

    public static bool IsIdempotent(HttpMethod method) =>
        method.Method is "GET" or "HEAD" or "PUT" or "DELETE" or "OPTIONS" or "TRACE" or "QUERY";

    public async ValueTask<HttpResponseMessage> Run(
        WSCall call,
        Func<ValueTask<HttpResponseMessage>> attempt,
        CancellationToken cancellationToken
    )
    {
        var context = ResilienceContextPool.Shared.Get(cancellationToken);
        try
        {
            context.Properties.Set(CallKey, call);
            return await pipeline.ExecuteAsync(_ => attempt(), context);
        }
        finally
        {
            ResilienceContextPool.Shared.Return(context);
        }
    }

    private static bool ShouldRetry(RetryPredicateArguments<HttpResponseMessage> attempt, DateTimeOffset now)
    {
        var call = attempt.Context.Properties.GetValue(CallKey, null!);
        var retryAfter = attempt.Outcome.Result?.Headers.RetryAfter;

        // The server's own refusal says more than a timeout would.
        var exceedsTimeout = (retryAfter?.Delta ?? retryAfter?.Date - now) >= call.Timeout;
        var wouldFailAgain =
            attempt.Outcome.Exception
            is PrivateAddressException
                or HttpRequestException { HttpRequestError: HttpRequestError.ConfigurationLimitExceeded };

        return attempt.AttemptNumber < call.Retries
            && !exceedsTimeout
            && !wouldFailAgain
            && HttpClientResiliencePredicates.IsTransient(attempt.Outcome);
    }
}
