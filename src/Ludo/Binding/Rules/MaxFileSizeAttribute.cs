using System.ComponentModel.DataAnnotations;
using Ludo.CompilerServices;

namespace Ludo.Forms;

/// <summary>Limits the size of an <see cref="Upload"/>, or of each one in a list.</summary>
/// <param name="bytes">The most that a file may have.</param>
[AttributeUsage(AttributeTargets.Parameter | AttributeTargets.Property | AttributeTargets.Field)]
public sealed class MaxFileSizeAttribute(long bytes) : ValidationAttribute, ILudoRule
{
    /// <summary>The most that a file may have.</summary>
    public long Bytes => bytes;

    Expectation? ILudoRule.Check(object value, TimeProvider time) =>
        ((Upload)value).Length > bytes ? new("validation.maxBytes", bytes) : null;

    /// <inheritdoc/>
    protected override ValidationResult? IsValid(object? value, ValidationContext validationContext) =>
        ILudoRule.Validate(this, value, validationContext);
}
