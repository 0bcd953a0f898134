using System.ComponentModel.DataAnnotations;
using System.Net;
using System.Net.Sockets;
using Ludo.CompilerServices;

namespace Ludo.Forms;

/// <summary>Requires four numbers from 0 to 255 with dots between them, such as <c>192.0.2.1</c>.</summary>
[AttributeUsage(AttributeTargets.Parameter | AttributeTargets.Property | AttributeTargets.Field)]
public sealed class IPv4AddressAttribute : ValidationAttribute, ILudoRule
{
    Expectation? ILudoRule.Check(object value, TimeProvider time) =>
        IsAddress($"{value}") ? null : new("validation.ipv4");

    // IPAddress alone also takes "1", "0x7f.1", and "010.0.0.1" as octal.
    internal static bool IsAddress(string text) =>
        IPAddress.TryParse(text, out var address)
        && address.AddressFamily == AddressFamily.InterNetwork
        && address.ToString() == text;

    /// <inheritdoc/>
    protected override ValidationResult? IsValid(object? value, ValidationContext validationContext) =>
        ILudoRule.Validate(this, value, validationContext);
}
