using System.Reflection;

namespace Ludo.Testing;

/// <summary>Finds an application by the markers that the build leaves beside the tests.</summary>
internal static class TestedProject
{
    /// <summary>The one program with a conf folder, or else the one such library.</summary>
    public static Assembly Only()
    {
        var all = Directory
            .EnumerateFiles(AppContext.BaseDirectory, "*.ludo-dev")
            .Order(StringComparer.Ordinal)
            .Select(marker => Assembly.Load(Path.GetFileNameWithoutExtension(marker)))
            .Where(assembly => assembly != Assembly.GetEntryAssembly())
            .ToList();
        var programs = all.FindAll(assembly => assembly.EntryPoint is not null);
        var candidates = programs.Count > 0 ? programs : all;
        return candidates switch
        {
            [var only] => only,
            [] => throw new InvalidOperationException(
                "The test project refers to no project that has a conf folder. "
                    + "Add a ProjectReference to the application."
            ),
            var several => throw new InvalidOperationException(
                "The test project refers to "
                    + $"{string.Join(" and ", several.Select(item => item.GetName().Name))}. "
                    + "Choose with TestApp.Start<AnyClassOfIt>()."
            ),
        };
    }
}
