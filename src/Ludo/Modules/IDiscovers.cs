using System.Diagnostics.CodeAnalysis;

namespace Ludo;

/// <summary>
/// Tells a <see cref="Module"/> of the application's classes of one kind. The compiler lists them, so nothing is
/// scanned at run time.
/// </summary>
/// <typeparam name="TBase">Their base class or interface.</typeparam>
public interface IDiscovers<TBase>
    where TBase : class
{
    /// <summary>
    /// Called for each concrete class in the application and in its libraries that refer to Ludo, before the module is
    /// asked for anything.
    /// </summary>
    void Found<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] T>()
        where T : class, TBase;
}
