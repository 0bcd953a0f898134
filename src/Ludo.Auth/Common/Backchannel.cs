using System.Text.Json;

namespace Ludo.Auth;

/// <summary>
/// Calls a provider directly, within limits of time and size, and turns every way in which that fails into a reason.
/// </summary>
internal sealed class Backchannel(IWS ws, SignInSettings settings)
{
    /// <summary>A request that follows no redirect, since its body may hold secrets.</summary>
    public WSRequest To(string url) =>
        ws.Url(url).WithTimeout(settings.Timeout).WithMaxSize(settings.MaxResponseSize).WithRedirects(0);

    /// <summary>A request to a URL that a visitor chose.</summary>
    public WSRequest ToUntrusted(string url) => settings.AllowsPrivateAddresses ? To(url) : To(url).PublicOnly();

    /// <summary>The response, read whole, so that it holds no connection. A status of 5xx is a failure.</summary>
    public async Task<WSResponse> Send(HttpMethod method, WSRequest request, CancellationToken cancellationToken)
    {
        var url = WithoutQuery(request.Url);
        try
        {
            using var response = await request.Send(method, cancellationToken);
            await response.ReadBytes(cancellationToken);
            return response.Status < 500
                ? response
                : throw Failures.Unreachable("no_answer", $"{url} responded with {response.Status}.");
        }
        catch (PrivateAddressException refusal)
        {
            throw Failures.Refused(
                "private_address",
                $"{refusal.Message} For a provider on a private network, set {SignInSettings.AllowPrivateKey}=true.",
                refusal
            );
        }
        catch (TimeoutException timeout)
        {
            throw Failures.Unreachable(
                "no_answer",
                $"{url} did not respond within {(Duration)settings.Timeout} (signin.timeout).",
                timeout
            );
        }
        catch (HttpRequestException limitExceeded)
            when (limitExceeded.HttpRequestError == HttpRequestError.ConfigurationLimitExceeded)
        {
            throw Failures.Unreachable(
                "too_much",
                $"{url} redirects too often, "
                    + $"or sends more than {settings.MaxResponseSize} bytes (signin.maxResponseSize).",
                limitExceeded
            );
        }
        catch (HttpRequestException failure)
        {
            throw Failures.Unreachable("no_answer", $"{url} cannot be reached: {failure.Message}", failure);
        }
    }

    /// <summary>The members of the JSON object that a URL gives.</summary>
    public async Task<Dictionary<string, string>> GetJson(WSRequest request, CancellationToken cancellationToken)
    {
        var response = await Send(HttpMethod.Get, request.WithHeader("Accept", "application/json"), cancellationToken);
        var members = response.IsSuccess ? Members(await response.ReadString(cancellationToken)) : null;
        return members ?? throw Unexpected(response, "a JSON object");
    }

    /// <summary>
    /// The fields of a response in JSON or in a form's encoding. Providers mislabel both, so the content decides.
    /// </summary>
    public static async Task<Dictionary<string, string>> Fields(WSResponse response)
    {
        if (Members(await response.ReadString()) is { } members)
            return members;

        var form = await response.ReadForm();
        return form.ToDictionary(field => field.Key, field => field.Value[0] ?? "");
    }

    /// <summary>The members of a JSON object, each as its text or else as its JSON; null for anything else.</summary>
    public static Dictionary<string, string>? Members(string json)
    {
        try
        {
            Dictionary<string, string> members = [];
            foreach (var member in JsonElement.Parse(json).EnumerateObject())
            {
                if (member.Value.ValueKind == JsonValueKind.Null)
                    continue;

                var isText = member.Value.ValueKind == JsonValueKind.String;
                members[member.Name] = isText ? member.Value.GetString()! : member.Value.GetRawText();
            }
            return members;
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    public static SignInException Unexpected(WSResponse response, string expected) =>
        response.Status is 400 or 401 or 403
            ? Failures.Refused(
                "provider_error",
                $"{WithoutQuery(response.Url)} responded with {response.Status}. "
                    + "Check the application's id and secret, and this machine's clock."
            )
            : Failures.Unreachable(
                "no_provider",
                $"{WithoutQuery(response.Url)} responded with {response.Status}, not with {expected}."
            );

    private static string WithoutQuery(Uri url) => url.GetLeftPart(UriPartial.Path);
}
