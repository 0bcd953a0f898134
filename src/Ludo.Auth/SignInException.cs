namespace Ludo.Auth;

/// <summary>Why nobody was signed in, in the terms that a visitor needs.</summary>
public enum SignInFailure
{
    /// <summary>The visitor, or the provider on their behalf, declined.</summary>
    Cancelled,

    /// <summary>The response is too old or has been used, as when its page is reloaded. Starting again helps.</summary>
    Expired,

    /// <summary>The response failed verification, or the provider rejected the application.</summary>
    Refused,

    /// <summary>The provider cannot be found, does not respond, or does not speak the protocol.</summary>
    Unreachable,
}

/// <summary>
/// A sign-in that did not succeed, in any protocol. Its message is for the log; tell the visitor by the
/// <see cref="Reason"/>.
/// </summary>
/// <remarks>
/// Left uncaught, it is not a failure of the application: the request gets 403, or 502 if the provider is unreachable.
/// </remarks>
/// <param name="reason">The kind of failure.</param>
/// <param name="code">The check that failed.</param>
/// <param name="message">What happened.</param>
/// <param name="innerException">The failure behind it.</param>
public sealed class SignInException(SignInFailure reason, string code, string message, Exception? innerException = null)
    : BadHttpRequestException(
        message,
        reason == SignInFailure.Unreachable ? StatusCodes.Status502BadGateway : StatusCodes.Status403Forbidden,
        innerException!
    )
{
    /// <summary>The kind of failure.</summary>
    public SignInFailure Reason => reason;

    /// <summary>A stable name for the check that failed, such as <c>wrong_state</c> or <c>replayed</c>.</summary>
    public string Code => code;

    /// <summary>The error that the provider named, such as <c>access_denied</c>, if it named one.</summary>
    public string? ProviderError { get; init; }

    /// <summary>The provider's description of its error, if it gave any.</summary>
    public string? ProviderDescription { get; init; }
}
