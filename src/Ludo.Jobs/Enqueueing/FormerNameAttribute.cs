namespace Ludo.Jobs;

/// <summary>Lets a job's class run the jobs that were queued before it was renamed or moved.</summary>
/// <param name="name">The name that it had, with its namespace.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class FormerNameAttribute(string name) : Attribute
{
    /// <summary>The name that it had, with its namespace.</summary>
    public string Name => name;
}
