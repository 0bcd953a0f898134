namespace Ludo.Jobs;

/// <summary>Where a queued job is in its life.</summary>
public enum JobState
{
    /// <summary>Its time has not come.</summary>
    Scheduled,

    /// <summary>It can run, and waits for a worker or for others with its concurrency key.</summary>
    Waiting,

    /// <summary>A worker holds it.</summary>
    Running,

    /// <summary>An attempt has failed, and it waits for the time of the next.</summary>
    Retrying,

    /// <summary>It has succeeded. It is deleted after <c>jobs.keepFinished</c>.</summary>
    Finished,

    /// <summary>It will not be tried again, and stays until someone retries or discards it.</summary>
    Failed,

    /// <summary>Someone has cancelled it. It is deleted after <c>jobs.keepFinished</c>.</summary>
    Cancelled,
}
