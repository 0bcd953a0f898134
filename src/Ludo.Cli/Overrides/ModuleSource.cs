using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using Ludo.CompilerServices;

namespace Ludo.Cli;

/// <summary>The templates that a module's assembly carries, by their paths under <c>app/views</c>.</summary>
internal sealed record ModuleSource(string Name, IReadOnlyDictionary<string, string> Templates)
{
    /// <summary>Reads an assembly without loading it. Null if it is no module.</summary>
    public static ModuleSource? Read(Stream assembly)
    {
        using var image = new PEReader(assembly, PEStreamOptions.LeaveOpen);
        if (!image.HasMetadata)
            return null;
        var metadata = image.GetMetadataReader();
        if (!metadata.IsAssembly)
            return null;

        foreach (var handle in metadata.GetAssemblyDefinition().GetCustomAttributes())
        {
            var attribute = metadata.GetCustomAttribute(handle);
            if (IsTemplatesAttribute(metadata, attribute))
                return Decode(metadata.GetBlobReader(attribute.Value));
        }

        return null;
    }

    private static bool IsTemplatesAttribute(MetadataReader metadata, CustomAttribute attribute)
    {
        if (attribute.Constructor.Kind != HandleKind.MemberReference)
            return false;
        var parent = metadata.GetMemberReference((MemberReferenceHandle)attribute.Constructor).Parent;
        if (parent.Kind != HandleKind.TypeReference)
            return false;

        var type = metadata.GetTypeReference((TypeReferenceHandle)parent);
        var name = $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}";
        return name == typeof(ModuleTemplatesAttribute).FullName;
    }

    // An attribute's value is a two-byte prolog and then its arguments, of which these are the first three.
    private static ModuleSource Decode(BlobReader value)
    {
        value.ReadUInt16();
        var name = value.ReadSerializedString()!;
        var paths = ReadStrings(ref value);
        var texts = ReadStrings(ref value);
        return new ModuleSource(name, paths.Zip(texts).ToDictionary());
    }

    private static string[] ReadStrings(ref BlobReader value)
    {
        var strings = new string[value.ReadInt32()];
        for (var i = 0; i < strings.Length; i++)
            strings[i] = value.ReadSerializedString()!;
        return strings;
    }
}
