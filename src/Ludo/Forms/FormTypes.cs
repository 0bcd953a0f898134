using System.ComponentModel;

namespace Ludo.CompilerServices;

/// <summary>Finds what the compiler knows of a form's type.</summary>
/// <remarks>
/// It belongs to the type and not to an application, as reflection's data does. <c>new Form&lt;T&gt;()</c> has nothing
/// but the type to find it by.
/// </remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class FormTypes
{
    /// <summary>Called for each type, when an assembly that uses it as a form is loaded.</summary>
    /// <param name="describe">Describes the type, when it is first needed.</param>
    public static void Add<T>(Func<FormMember> describe)
    {
        // Only the assembly that declares a type sees its initial values, so its description wins.
        var isOwn = describe.Target?.GetType().Assembly == typeof(T).Assembly;
        if (Entry<T>.IsOwn && !isOwn)
            return;

        Entry<T>.IsOwn = isOwn;
        Entry<T>.Description = new(describe);
    }

    internal static FormMember? Of<T>() => Entry<T>.Description?.Value;

    private static class Entry<T>
    {
        public static Lazy<FormMember>? Description { get; set; }

        public static bool IsOwn { get; set; }
    }
}
