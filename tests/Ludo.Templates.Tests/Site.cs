namespace Ludo.Templates.Tests;

/// <summary>Some templates with a small model, and one expression that uses them.</summary>
internal sealed class Site
{
    private const string Models = """
        public sealed record Order(int Id, string Name, decimal Total = 0, Order? Parent = null);
        public enum Status { Open, Paid }
        """;

    public AppFiles Files { get; } = new() { IsLibrary = true, ["app/models/Models.cs"] = Models };

    /// <summary>A file under <c>app/views</c>.</summary>
    public string this[string name]
    {
        set => Files["app/views/" + name] = value;
    }

    /// <summary>Every error and warning, with paths from <c>app/views</c>.</summary>
    public IReadOnlyList<string> Diagnostics =>
        [.. Files.Compile().Diagnostics.Select(line => line.Replace("app/views/", "", StringComparison.Ordinal))];

    /// <summary>What a lone template without parameters writes.</summary>
    public static string Of(string template, string format = "html") =>
        new Site { ["page." + format] = template }.Render();

    public string Render(string call = "Views.Page()") => Evaluate<View>(call).Render();

    /// <summary>The value of a C# expression inside the compiled application.</summary>
    public T Evaluate<T>(string expression)
    {
        Files["app/Probe.cs"] = $"public static class Probe {{ public static object Get() => {expression}; }}";
        return Files.Compile().Invoke<T>("Probe", "Get");
    }
}
