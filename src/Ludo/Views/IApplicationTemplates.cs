using Ludo.CompilerServices;

namespace Ludo;

/// <summary>The application's templates that its modules' pages render.</summary>
internal interface IApplicationTemplates
{
    /// <summary>What replaces a template of a module, or null.</summary>
    TemplateRenderer? FindOverride(string module, string template);

    /// <summary>The layout that a module names as <c>app:TEMPLATE</c>, or null.</summary>
    TemplateRenderer? FindLayout(string template);
}
