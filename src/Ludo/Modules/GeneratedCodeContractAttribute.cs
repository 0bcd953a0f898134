using System.ComponentModel;

namespace Ludo.CompilerServices;

/// <summary>The version of the contract between generated code and Ludo that an assembly was built for.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Assembly)]
public sealed class GeneratedCodeContractAttribute(int version) : Attribute
{
    /// <summary>An application accepts a library with its own version, or an earlier one.</summary>
    public int Version => version;
}
