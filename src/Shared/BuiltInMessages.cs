#if NETSTANDARD
namespace Ludo.Compiler;

#else
namespace Ludo;

#endif

/// <summary>The messages that Ludo itself uses. An application's files replace them, key by key.</summary>
internal static class BuiltInMessages
{
    public const string Text = """
        validation.required={0} is required.
        validation.invalid={0} is not valid.
        validation.form=The form
        validation.integer={0} must be a whole number.
        validation.integerRange={0} must be a whole number from {1} to {2}.
        validation.number={0} must be a number such as 1234.5.
        validation.outOfRange={0} is out of range.
        validation.boolean={0} must be true or false.
        validation.choice={0} must be one of {1}.
        validation.date={0} must be a date such as {1}.
        validation.time={0} must be a time such as {1}.
        validation.dateTime={0} must be a date and time such as {1}.
        validation.type={0} must be a valid {1}.
        validation.file={0} must be a file, sent as multipart/form-data.
        validation.minSize={0} must have at least {1,plural,one{# character} other{# characters}}.
        validation.maxSize={0} must have at most {1,plural,one{# character} other{# characters}}.
        validation.minItems={0} must have at least {1,plural,one{# item} other{# items}}.
        validation.maxItems={0} must have at most {1,plural,one{# item} other{# items}}.
        validation.minBytes={0} must have at least {1,number} bytes.
        validation.maxBytes={0} must have at most {1,number} bytes.
        validation.extension={0} must be a file of one of these kinds: {1}.
        validation.range={0} must be between {1} and {2}.
        validation.email={0} must be an email address.
        validation.url={0} must be a web address.
        validation.phone={0} must be a phone number.
        validation.ipv4={0} must be an IPv4 address such as 192.0.2.1.
        validation.future={0} must be in the future.
        validation.past={0} must be in the past.
        validation.after={0} must be after {1}.
        validation.before={0} must be before {1}.
        validation.match={0} is not in the expected form.
        validation.equals={0} must be the same as {1}.
        validation.unique={0} is already taken.
        validation.reference=The choice for {0} is not available.
        validation.row=This row is no longer there. Remove it.
        validation.inUse=A removed row is still in use elsewhere.
        validation.unlink=A choice for {0} cannot be removed, since it must belong somewhere.
        validation.readOnly={0} cannot be changed.
        validation.stale=Someone else changed this while you were editing. Check it, and save again to keep yours.
        validation.differs=Something else is now saved for {0}.
        validation.savedAs={0} is now saved as “{1}”.
        controls.errors={0,plural,one{There is a problem.} other{There are # problems.}}
        controls.yes=Yes
        controls.no=No
        controls.none=None
        controls.rows.add=Add a row
        controls.rows.remove=Remove
        controls.rows.up=Move up
        controls.rows.down=Move down
        controls.rows.row={0}, row {1}
        controls.pager.label=Pages
        controls.pager.previous=Previous
        controls.pager.next=Next
        since.seconds={0} second{1} ago
        since.minutes={0} minute{1} ago
        since.hours={0} hour{1} ago
        since.days={0} day{1} ago
        since.months={0} month{1} ago
        since.years={0} year{1} ago
        since.format=MMM d, yyyy
        """;

    public static List<Property> Entries() => PropertiesParser.Parse(TextDecoding.Normalize(Text));
}
