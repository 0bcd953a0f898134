namespace Ludo.CompilerServices;

// Makes the request's time zone the current one, for binding, the action and its result.
public abstract partial class ActionRun
{
    private bool hasTimeZone;

    /// <summary>The request's zone, which from now on is the current one.</summary>
    internal RequestTimeZone OpenTimeZone()
    {
        hasTimeZone = true;
        var zone = RequestTimeZone.Of(Http);
        CurrentTimeZone.Enter(zone);
        return zone;
    }

    // An async method that chose the request's first zone made it current only for itself, so each stage enters again.
    private void EnterTimeZone()
    {
        if (hasTimeZone)
            OpenTimeZone();
    }
}
