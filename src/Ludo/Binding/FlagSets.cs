namespace Ludo;

/// <summary>Combines the values of a <c>[Flags]</c> enum of any underlying type, and takes them apart.</summary>
internal static class FlagSets
{
    public static bool IsFlags(Type type) => type.IsDefined(typeof(FlagsAttribute), inherit: false);

    public static T Union<T>(T first, T second)
        where T : notnull => (T)Enum.ToObject(typeof(T), BitsOf((Enum)(object)first) | BitsOf((Enum)(object)second));

    /// <summary>The members to offer: not None, nor one such as All that only joins those before it.</summary>
    public static IEnumerable<Enum> Choices(IEnumerable<Enum> members)
    {
        var offered = 0UL;
        foreach (var member in members)
        {
            if ((BitsOf(member) & ~offered) != 0)
                yield return member;
            offered |= BitsOf(member);
        }
    }

    private static ulong BitsOf(Enum value) =>
        value.GetTypeCode() == TypeCode.UInt64
            ? Convert.ToUInt64(value, null)
            : unchecked((ulong)Convert.ToInt64(value, null));
}
