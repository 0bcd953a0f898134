using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Ludo.CompilerServices;

/// <summary>What a visitor chooses from: the <c>items:</c> of a control.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Choices
{
    private const DynamicallyAccessedMemberTypes Used =
        DynamicallyAccessedMemberTypes.PublicProperties | DynamicallyAccessedMemberTypes.PublicMethods;

    private Choices(List<(object? Value, object? Label)> items) => Items = items;

    internal List<(object? Value, object? Label)> Items { get; }

    /// <summary>Reads the items. Without a function, the value and the label are found by their names.</summary>
    public static Choices Of<[DynamicallyAccessedMembers(Used)] T>(
        IEnumerable<T>? items,
        Func<T, object?>? value = null,
        Func<T, object?>? label = null
    )
    {
        value ??= Conventions<T>.Value ?? throw NoKey(typeof(T));
        label ??= Conventions<T>.Label ?? value;
        return new([.. (items ?? []).Where(item => item is not null).Select(item => (value(item), label(item)))]);
    }

    private static InvalidOperationException NoKey(Type type) =>
        new($"A {type.Name} has no Id to choose it by. Name its key, as in valueProperty:'Code'.");

    private static class Conventions<[DynamicallyAccessedMembers(Used)] T>
    {
        private static readonly PropertyInfo[] Properties = Array.FindAll(typeof(T).GetProperties(), property =>
            property.GetMethod is { IsPublic: true, IsStatic: false } && property.GetIndexParameters() is []
        );

        private static readonly bool IsPlain =
            typeof(T) == typeof(string)
            || typeof(T) == typeof(object)
            || typeof(T).IsAssignableTo(typeof(IFormattable))
            || typeof(T).IsAssignableTo(typeof(IConvertible))
            || Nullable.GetUnderlyingType(typeof(T)) is not null;

        private static readonly bool IsPair =
            typeof(T).IsGenericType && typeof(T).GetGenericTypeDefinition() == typeof(KeyValuePair<,>);

        public static Func<T, object?>? Value { get; } = FindValue();

        public static Func<T, object?>? Label { get; } = FindLabel();

        private static Func<T, object?>? FindValue()
        {
            if (IsPair)
                return Reader(Named("Key"));

            var key = Array.Find(Properties, property => property.IsDefined(typeof(KeyAttribute)));
            return Reader(key ?? Named("Id") ?? Named(typeof(T).Name + "Id")) ?? (IsPlain ? item => item : null);
        }

        private static Func<T, object?>? FindLabel()
        {
            if (IsPlain)
                return item => item;
            if (Reader(IsPair ? Named("Value") : Named("Name") ?? Named("Title")) is { } named)
                return named;
            if (HasOwnToString())
                return item => item!.ToString();

            return Reader(Array.Find(Properties, property => property.PropertyType == typeof(string)));
        }

        // A record's and an anonymous type's would show every member.
        private static bool HasOwnToString() =>
            typeof(T).GetMethod(nameof(ToString), Type.EmptyTypes) is { DeclaringType: { } owner } method
            && owner != typeof(object)
            && owner != typeof(ValueType)
            && !method.IsDefined(typeof(CompilerGeneratedAttribute))
            && !owner.IsDefined(typeof(CompilerGeneratedAttribute));

        private static PropertyInfo? Named(string name) => Array.Find(Properties, property => property.Name == name);

        private static Func<T, object?>? Reader(PropertyInfo? property) =>
            property is null ? null : item => property.GetValue(item);
    }
}
