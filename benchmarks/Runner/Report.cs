namespace Benchmarks;

/// <summary>What the command line asked for.</summary>
/// <param name="IsQuick">Fewer and shorter rounds, for a first look.</param>
/// <param name="Only">The workloads to run; all when empty.</param>
internal sealed record Options(bool IsQuick, IReadOnlyList<string> Only)
{
    public bool Wants(string workload) => Only.Count == 0 || Only.Contains(workload);
}

/// <summary>Prints figures as Markdown tables.</summary>
internal static class Report
{
    public static void Header(params string[] columns)
    {
        Console.WriteLine();
        Row(columns);
        Row([.. columns.Select(_ => "---")]);
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static double Median(this IEnumerable<double> values) => Percentile(values, 0.5);

    public static double Percentile(this IEnumerable<double> values, double share)
    {
        var sorted = values.Order().ToList();
        return sorted[(int)(share * (sorted.Count - 1))];
    }
}
