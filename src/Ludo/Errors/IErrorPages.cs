namespace Ludo;

/// <summary>The application's templates in <c>app/views/errors</c>.</summary>
internal interface IErrorPages
{
    /// <summary>Its page for an error, if it has one in that format.</summary>
    IResult? ErrorPage(HttpError error, string format);
}
