namespace Ludo.Dev;

/// <summary>A compiled application.</summary>
/// <param name="Assembly">Its code.</param>
/// <param name="Symbols">Its portable PDB, which maps code to the lines of sources and templates.</param>
/// <param name="HasOwnMain">Whether it starts its own host.</param>
/// <param name="Patch">The newer bodies to apply to it before it runs, if any.</param>
internal sealed record ProgramImage(byte[] Assembly, byte[] Symbols, bool HasOwnMain, CodePatch? Patch = null)
{
    public static ProgramImage Read(BinaryReader input)
    {
        byte[] Bytes() => input.ReadBytes(input.ReadInt32());
        var assembly = Bytes();
        var symbols = Bytes();
        var hasOwnMain = input.ReadBoolean();
        var hasPatch = input.ReadBoolean();
        var patch = hasPatch ? new CodePatch(Bytes(), Bytes(), Bytes()) : null;
        return new(assembly, symbols, hasOwnMain, patch);
    }

    public void Write(BinaryWriter output)
    {
        void Bytes(byte[] bytes)
        {
            output.Write(bytes.Length);
            output.Write(bytes);
        }

        Array.ForEach([Assembly, Symbols], Bytes);
        output.Write(HasOwnMain);
        output.Write(Patch is not null);
        if (Patch is not null)
            Array.ForEach([Patch.Metadata, Patch.Code, Patch.Symbols], Bytes);
    }
}

/// <summary>The three deltas of a hot-reload update.</summary>
internal sealed record CodePatch(byte[] Metadata, byte[] Code, byte[] Symbols);

/// <summary>The result of compiling. There is no image when there is an error.</summary>
internal sealed record CompileResult(ProgramImage? Image, IReadOnlyList<AppDiagnostic> Diagnostics);
