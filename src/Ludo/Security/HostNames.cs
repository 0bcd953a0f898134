namespace Ludo;

/// <summary>Checks the host names that the conf gives.</summary>
internal static class HostNames
{
    /// <summary>
    /// Whether a name can be written as a browser sends it. <see cref="Uri"/> accepts letters that cannot.
    /// </summary>
    public static bool HasAsciiForm(string name)
    {
        try
        {
            return new HostString(name).ToUriComponent().Length > 0;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }
}
