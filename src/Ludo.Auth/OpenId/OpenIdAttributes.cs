namespace Ludo.Auth;

/// <summary>Asks for attributes and reads them, by Attribute Exchange 1.0 and Simple Registration 1.1.</summary>
internal static class OpenIdAttributes
{
    private const string Exchange = "http://openid.net/srv/ax/1.0";
    private const string Registration = "http://openid.net/extensions/sreg/1.1";
    private const string OlderRegistration = "http://openid.net/sreg/1.0";

    private static readonly string[] Schemas = ["http://axschema.org/", "http://schema.openid.net/"];

    // Simple registration's fields, by what follows a schema's URL.
    private static readonly Dictionary<string, string> Fields = new()
    {
        ["namePerson/friendly"] = "nickname",
        ["contact/email"] = "email",
        ["namePerson"] = "fullname",
        ["birthDate"] = "dob",
        ["person/gender"] = "gender",
        ["contact/postalCode/home"] = "postcode",
        ["contact/country/home"] = "country",
        ["pref/language"] = "language",
        ["pref/timezone"] = "timezone",
    };

    /// <summary>The fields of the request.</summary>
    /// <exception cref="ArgumentException">An alias is not allowed, or a type is not a URI.</exception>
    public static Dictionary<string, string?> RequestFields(
        Dictionary<string, string> required,
        Dictionary<string, string> optional
    )
    {
        Dictionary<string, string?> fields = [];
        foreach (var (alias, type) in optional.Concat(required))
        {
            if (alias.Length == 0 || alias.AsSpan().ContainsAny(".,:\n"))
                throw new ArgumentException(
                    $"'{alias}' cannot be an attribute's alias. Use a word with no dot, comma or colon."
                );
            if (type.Length == 0 ? !Fields.ContainsValue(alias) : !type.Contains(':'))
                throw new ArgumentException(
                    $"The attribute '{alias}' needs a type URI. "
                        + $"With an empty one it has to be one of {string.Join(", ", Fields.Values)}."
                );
            if (type.Length > 0)
            {
                fields["ns.ax"] = Exchange;
                fields["ax.mode"] = "fetch_request";
                fields["ax.type." + alias] = type;
            }
            if (FieldFor(alias, type) is not null)
                fields["ns.sreg"] = Registration;
        }

        List("ax.required", "sreg.required", required);
        List("ax.if_available", "sreg.optional", optional);
        return fields;

        void List(string exchange, string registration, Dictionary<string, string> attributes)
        {
            static string? Joined(IEnumerable<string> names) =>
                string.Join(',', names.Distinct()) is { Length: > 0 } text ? text : null;
            fields[exchange] = Joined(attributes.Where(item => item.Value.Length > 0).Select(item => item.Key));
            fields[registration] = Joined(attributes.Select(item => FieldFor(item.Key, item.Value)).OfType<string>());
        }
    }

    /// <summary>
    /// The wanted attributes among the signed fields. A provider may choose its own aliases, so they are found by their
    /// types.
    /// </summary>
    public static Dictionary<string, string> Read(
        Dictionary<string, string> signed,
        Dictionary<string, string> required,
        Dictionary<string, string> optional
    )
    {
        string? AliasOf(string defaultAlias, params string[] namespaces)
        {
            foreach (var (key, uri) in signed)
            {
                if (key.StartsWith("ns.", StringComparison.Ordinal) && namespaces.Contains(uri))
                    return key["ns.".Length..];
            }

            var isTakenByAnotherExtension = signed.ContainsKey("ns." + defaultAlias);
            return isTakenByAnotherExtension ? null : defaultAlias;
        }
        var ax = AliasOf("ax", Exchange);
        var sreg = AliasOf("sreg", Registration, OlderRegistration);

        string? Exchanged(string type)
        {
            var prefix = $"{ax}.type.";
            if (ax is null)
                return null;

            var key = signed
                .FirstOrDefault(field => field.Key.StartsWith(prefix, StringComparison.Ordinal) && field.Value == type)
                .Key;
            if (key is null)
                return null;
            var value = $"{ax}.value.{key[prefix.Length..]}";
            return signed.GetValueOrDefault(value) ?? signed.GetValueOrDefault(value + ".1");
        }

        Dictionary<string, string> found = [];
        foreach (var (alias, type) in optional.Concat(required))
        {
            var registered =
                sreg is not null && FieldFor(alias, type) is { } field
                    ? signed.GetValueOrDefault($"{sreg}.{field}")
                    : null;
            var exchanged = type.Length > 0 ? Exchanged(type) : null;
            var value = string.IsNullOrEmpty(exchanged) ? registered : exchanged;
            if (!string.IsNullOrEmpty(value))
                found[alias] = value;
        }

        if (required.Keys.FirstOrDefault(alias => !found.ContainsKey(alias)) is { } missing)
            throw Failures.Refused(
                "missing_attribute",
                $"The provider did not give the required attribute '{missing}', or did not sign it."
            );

        return found;
    }

    private static string? FieldFor(string alias, string type)
    {
        if (type.Length == 0)
            return alias;

        var schema = Array.Find(Schemas, schema => type.StartsWith(schema, StringComparison.Ordinal));
        return schema is null ? null : Fields.GetValueOrDefault(type[schema.Length..]);
    }
}
