using System.ComponentModel;

namespace Ludo.CompilerServices;

/// <summary>Renders a template of another assembly: a module's for its application, or the other way round.</summary>
/// <param name="page">The page being rendered.</param>
/// <param name="body">The body of a tag, or the content of a layout.</param>
/// <param name="arguments">One for each parameter of the module's template, in the order of its declaration.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public delegate ValueTask TemplateRenderer(Page page, Func<ValueTask>? body, object?[] arguments);
