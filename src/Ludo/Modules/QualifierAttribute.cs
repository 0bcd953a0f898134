using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Microsoft.Extensions.DependencyInjection;

namespace Ludo;

/// <summary>
/// The base of an attribute that chooses among several services of one type, as in <c>[Offline] IGateway gateway</c>.
/// </summary>
/// <remarks>
/// Two qualifiers are the same when they have one class, and equal values in the public properties that it adds.
/// </remarks>
[AttributeUsage(AttributeTargets.Parameter)]
[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicProperties)]
public abstract class QualifierAttribute : FromKeyedServicesAttribute
{
    /// <summary>Initializes the qualifier.</summary>
    protected QualifierAttribute()
        : base(new Identity()) => ((Identity)Key!).Owner = this;

    // The base class wants its key before the properties are set, so they are read when it is first compared.
    private sealed class Identity
    {
        public QualifierAttribute Owner { get; set; } = null!;

        private object?[] Values =>
            field ??= [
                .. Owner
                    .GetType()
                    .GetProperties(BindingFlags.Public | BindingFlags.Instance)
                    .Where(property => property.DeclaringType!.IsSubclassOf(typeof(QualifierAttribute)))
                    .OrderBy(property => property.Name, StringComparer.Ordinal)
                    .Select(property => property.GetValue(Owner)),
            ];

        public override bool Equals(object? obj) =>
            obj is Identity other
            && Owner.GetType() == other.Owner.GetType()
            && System.Collections.StructuralComparisons.StructuralEqualityComparer.Equals(Values, other.Values);

        public override int GetHashCode() => Owner.GetType().GetHashCode();

        public override string ToString()
        {
            var name = Owner.GetType().Name.Replace(nameof(Attribute), "", StringComparison.Ordinal);
            return Values is [] ? $"[{name}]" : $"[{name}({string.Join(", ", Values)})]";
        }
    }
}
