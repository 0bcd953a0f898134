using System.Reflection;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using YamlDotNet.RepresentationModel;

namespace Ludo.Data;

/// <summary>Creates an entity from a fixture's entry, using EF Core's model of its class.</summary>
/// <param name="file">The entry's file.</param>
/// <param name="labels">The entities of earlier entries.</param>
internal sealed class FixtureBuilder(FixtureFile file, FixtureLabels labels)
{
    private const BindingFlags AnyMember = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    /// <summary>Adds the entity to its context, and returns it with the properties that the entry sets.</summary>
    public (object Entity, IEnumerable<IProperty> Given) Add(DbContext context, IEntityType type, YamlNode node)
    {
        var values = Values(type, node);
        var entity = Create(type, values, node);
        var entry = context.Entry(entity);
        foreach (var (member, value) in values.Where(value => value.Key is IProperty && value.Key.IsShadowProperty()))
        {
            entry.Property(member.Name).CurrentValue = value;
        }

        context.Add(entity);
        return (entity, values.Keys.OfType<IProperty>());
    }

    // first_name and firstName are both FirstName.
    private static bool SameName(string one, string? other) =>
        one.Replace("_", "").Equals(other?.Replace("_", ""), StringComparison.OrdinalIgnoreCase);

    private Dictionary<IPropertyBase, object?> Values(ITypeBase type, YamlNode node)
    {
        Dictionary<IPropertyBase, object?> values = [];
        if (FixtureFile.IsNull(node))
            return values;
        var model = type.ClrType.Name;
        var members = type.GetMembers()
            .Where(member => member is not IServiceProperty && (member is IProperty || !member.IsShadowProperty()))
            .ToList();
        if (node is not YamlMappingNode mapping)
            throw file.Error(node, $"The values of a {model} go below it, indented, as 'name: value'.");

        foreach (var (key, value) in new YamlMerge(file, SameName).Expand(mapping))
        {
            var name = (key as YamlScalarNode)?.Value ?? "";
            var names = members.Select(member => member.Name);
            var member = members.Find(member => member.Name == name)
                ?? members.Find(member => SameName(member.Name, name))
                ?? throw file.Error(
                    key,
                    $"{model} has no stored property '{name}'. "
                        + Suggestions.DidYouMean(name, names, $"It has: {string.Join(", ", names)}.")
                );
            if (!values.TryAdd(member, Value(member, value)))
                throw file.Error(key, $"{member.Name} is given twice. Remove one.");
        }

        return values;
    }

    private object? Value(IPropertyBase member, YamlNode node)
    {
        if (member is IProperty property)
            return FixtureValues.Read(file, property, node);
        if (FixtureFile.IsNull(node))
            return null;
        if (!member.IsCollection)
            return Related(member, node);
        return (node is YamlSequenceNode items ? items.Children : [node])
            .Select(item => Related(member, item))
            .ToList();
    }

    // What an entity owns is written inside it. Any other entity is named by its label.
    private object Related(IPropertyBase member, YamlNode node)
    {
        var target = member is IComplexProperty complex
            ? (ITypeBase)complex.ComplexType
            : ((INavigationBase)member).TargetEntityType;
        if (target is not IEntityType entity || entity.IsOwned())
            return Create(target, Values(target, node), node);

        var model = target.ClrType.Name;
        var label = (node as YamlScalarNode)?.Value
            ?? throw file.Error(
                node,
                $"{member.Name} takes the label of a {model}. Give that an entry of its own, above."
            );
        return labels.Find(target.ClrType, label)
            ?? throw file.Error(
                node,
                $"No {model} above has the label '{label}'. "
                    + Suggestions.DidYouMean(
                        label,
                        labels.Of(target.ClrType),
                        $"Put {model}({label}) before this entry."
                    )
            );
    }

    private object Create(ITypeBase type, Dictionary<IPropertyBase, object?> values, YamlNode at)
    {
        // A record has no constructor without parameters.
        var constructor = type
            .ClrType.GetConstructors(AnyMember)
            .Where(found => found.GetParameters().All(parameter => parameter.ParameterType != type.ClrType))
            .MinBy(found => found.GetParameters().Length);
        try
        {
            var arguments = constructor?.GetParameters().Select(parameter => Argument(parameter, values));
            var instance = constructor?.Invoke([.. arguments!]) ?? Activator.CreateInstance(type.ClrType)!;
            foreach (var (member, value) in values.Where(value => !value.Key.IsShadowProperty()))
                Set(instance, member, value);
            return instance;
        }
        catch (TargetInvocationException failure)
        {
            throw file.Error(
                at,
                $"{type.ClrType.Name} rejects these values: "
                    + $"{failure.InnerException!.Message.TrimEnd('.')}. Correct the entry."
            );
        }
    }

    private static object? Argument(ParameterInfo parameter, Dictionary<IPropertyBase, object?> values)
    {
        foreach (var (member, value) in values)
        {
            if (!member.IsCollection && SameName(member.Name, parameter.Name))
                return value;
        }

        return parameter.HasDefaultValue ? parameter.DefaultValue : null;
    }

    private static void Set(object owner, IPropertyBase member, object? value)
    {
        if (member is not IProperty && member.IsCollection)
        {
            foreach (var item in (List<object>?)value ?? [])
                member.GetCollectionAccessor()!.Add(owner, item, forMaterialization: false);
        }
        else if (member.PropertyInfo is { SetMethod: not null } property)
        {
            property.SetValue(owner, value);
        }
        else
        {
            member.FieldInfo!.SetValue(owner, value);
        }
    }
}
