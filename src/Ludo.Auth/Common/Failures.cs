namespace Ludo.Auth;

/// <summary>Creates each kind of <see cref="SignInException"/>.</summary>
internal static class Failures
{
    public static SignInException Refused(string code, string message, Exception? cause = null) =>
        new(SignInFailure.Refused, code, message, cause);

    public static SignInException Expired(string code, string message) => new(SignInFailure.Expired, code, message);

    public static SignInException Unreachable(string code, string message, Exception? cause = null) =>
        new(SignInFailure.Unreachable, code, message, cause);

    public static SignInException Cancelled() =>
        new(SignInFailure.Cancelled, "declined", "The sign-in was declined at the provider.");

    public static SignInException Replayed() => Expired("replayed", "The provider's response has been used already.");

    public static SignInException Malformed(string message) => Refused("bad_response", message);

    /// <summary>
    /// An error that the provider named, by the names of OAuth 2, OpenID Connect and OAuth 1's problem reports.
    /// </summary>
    public static SignInException OfProvider(string error, string? description)
    {
        var reason = error switch
        {
            "access_denied"
            or "user_refused"
            or "permission_denied"
            or "login_required"
            or "consent_required"
            or "interaction_required"
            or "account_selection_required" => SignInFailure.Cancelled,
            "invalid_grant" or "token_expired" or "token_used" => SignInFailure.Expired,
            "server_error" or "temporarily_unavailable" => SignInFailure.Unreachable,
            _ => SignInFailure.Refused,
        };
        var message =
            $"The provider responded with {Quote(error)}{(description is null ? "." : ": " + Quote(description))}";
        var code = reason == SignInFailure.Cancelled ? "declined" : "provider_error";
        return new(reason, code, message) { ProviderError = error, ProviderDescription = description };
    }

    /// <summary>Untrusted text, quoted and made safe for one line of a log.</summary>
    public static string Quote(string? text)
    {
        var start = (text ?? "").Take(300);
        var oneLine = start.Select(c => char.IsControl(c) || c is '\u2028' or '\u2029' ? ' ' : c);
        return $"'{string.Concat(oneLine)}'";
    }
}
