using System.Text;

namespace Benchmarks;

/// <summary>Draws server CPU per request as bars, in an SVG that suits a light and a dark page.</summary>
internal static class Chart
{
    private const int Left = 130,
        Longest = 480,
        Row = 20;

    public static string Draw(IReadOnlyList<(string Workload, IReadOnlyList<(string Server, double Cpu)> Bars)> groups)
    {
        var shapes = new StringBuilder();
        var y = 8;
        var scale = Longest / groups.SelectMany(group => group.Bars).Max(bar => bar.Cpu);
        foreach (var (workload, bars) in groups)
        {
            shapes.AppendLine($"""<text x="12" y="{(y += Row + 8) + 2}" font-weight="bold">{workload}</text>""");
            foreach (var (server, cpu) in bars)
            {
                y += Row;
                var colour = server == "ludo" ? "#c8472b" : "#a3a7b1";
                shapes.AppendLine($"""<text x="{Left - 8}" y="{y + 2}" text-anchor="end">{server}</text>""");
                shapes.AppendLine(
                    $"""<rect x="{Left}" y="{y - 10}" width="{cpu * scale:0}" height="15" fill="{colour}"/>"""
                );
                shapes.AppendLine($"""<text x="{Left + 6 + (cpu * scale):0}" y="{y + 2}">{cpu:0.00} µs</text>""");
            }
        }

        return $"""
            <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 700 {y
                + 20}" width="700" font-family="system-ui, sans-serif" font-size="13" fill="#22242a">
            <title>Server CPU for each request. Shorter is better.</title>
            <rect width="100%" height="100%" rx="8" fill="#fbfaf8"/>
            <text x="688" y="24" text-anchor="end" fill="#686c76">server CPU for each request; shorter is better</text>
            {shapes}</svg>

            """;
    }
}
