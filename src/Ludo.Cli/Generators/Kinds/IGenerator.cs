namespace Ludo.Cli.Generators;

/// <summary>One kind of thing that <c>ludo generate</c> writes.</summary>
internal interface IGenerator
{
    /// <summary>Whether it changes the model, so that the database needs a script.</summary>
    bool NeedsEvolution => false;

    void Generate(Generation generation);
}
