namespace Ludo;

/// <summary>What reading and writing a visitor's cookies needs of the application.</summary>
internal sealed class VisitorServices(TimeProvider time, CookieSettings cookies, Languages languages)
{
    public TimeProvider Time => time;

    public CookieSettings Cookies => cookies;

    public Languages Languages => languages;
}
