using CsCheck;
using Xunit;

namespace Ludo.TestKit;

/// <summary>
/// Property tests that try the same cases in every run. CsCheck's own seed fixes only the first case.
/// </summary>
public static class Seeded
{
    /// <summary>One of some values.</summary>
    public static Gen<T> Pick<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(index => values[index]);

    /// <summary>Some of the pieces, joined.</summary>
    public static Gen<string> Joined(this Gen<string> pieces, int min, int max) =>
        pieces.Array[min, max].Select(chosen => string.Concat(chosen));

    public static void Holds<T>(this Gen<T> cases, int count, Action<T> check)
    {
        foreach (var input in Draw(cases, count))
        {
            if (Record.Exception(() => check(input)) is { } failure)
                Assert.Fail($"For {Check.Print(input)}: {failure}");
        }
    }

    public static async Task Holds<T>(this Gen<T> cases, int count, Func<T, Task> check)
    {
        foreach (var input in Draw(cases, count))
        {
            if (await Record.ExceptionAsync(() => check(input)) is { } failure)
                Assert.Fail($"For {Check.Print(input)}: {failure}");
        }
    }

    private static IEnumerable<T> Draw<T>(Gen<T> cases, int count)
    {
        var random = new PCG(1, 2026);
        for (var i = 0; i < count; i++)
            yield return cases.Generate(random, null, out _);
    }
}
