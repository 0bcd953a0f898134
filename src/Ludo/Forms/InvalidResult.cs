namespace Ludo;

/// <summary>400, with what is wrong in each field.</summary>
internal sealed class InvalidResult(IReadOnlyList<FieldError> errors) : IResult, IStatusCodeHttpResult
{
    private const int MaxInDetail = 20;

    public int? StatusCode => StatusCodes.Status400BadRequest;

    public Task ExecuteAsync(HttpContext httpContext)
    {
        var detail = string.Join(' ', errors.Take(MaxInDetail).Select(error => error.Message).Distinct());
        return IErrorResponder.Of(httpContext).Send(httpContext, StatusCodes.Status400BadRequest, detail, errors);
    }
}
