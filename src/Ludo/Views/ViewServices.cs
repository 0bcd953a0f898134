namespace Ludo;

/// <summary>What rendering a template needs of its application.</summary>
internal sealed class ViewServices(
    TimeProvider time,
    Links links,
    Languages languages,
    JsonSettings json,
    CookieSettings cookies,
    SecurityHeaders securityHeaders,
    RequestMetrics metrics,
    PageCache pageCache,
    IApplicationTemplates templates,
    IServiceProvider root
)
{
    public IApplicationTemplates Templates => templates;

    /// <summary>The root provider, by which <c>#{inject}</c> tells whether it was given a scope.</summary>
    public IServiceProvider Root => root;

    public TimeProvider Time => time;

    public Links Links => links;

    public Languages Languages => languages;

    public JsonSettings Json => json;

    public CookieSettings Cookies => cookies;

    public SecurityHeaders SecurityHeaders => securityHeaders;

    public RequestMetrics Metrics => metrics;

    public PageCache PageCache => pageCache;
}
