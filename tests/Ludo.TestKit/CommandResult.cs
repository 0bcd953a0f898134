namespace Ludo.TestKit;

/// <summary>What came of one of an application's commands.</summary>
public sealed record CommandResult(int Status, string Output, string Errors);
