using System.ComponentModel;

namespace Ludo.CompilerServices;

/// <summary>How a value is written. The compiler picks one from the context in which the value stands.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum Escaping
{
    /// <summary>As it is: plain text, and inside <c>#{verbatim}</c>.</summary>
    None,

    /// <summary>HTML text, also in <c>title</c> and <c>textarea</c>.</summary>
    Html,

    /// <summary>A quoted attribute.</summary>
    Attribute,

    /// <summary>A URL attribute whose scheme is still open.</summary>
    UrlStart,

    /// <summary>An HTML or XML comment.</summary>
    Comment,

    /// <summary>A style sheet or a <c>style</c> attribute.</summary>
    Css,

    /// <summary>A JavaScript string or template literal.</summary>
    ScriptString,

    /// <summary>A JavaScript regular expression or comment.</summary>
    ScriptPattern,

    /// <summary>JavaScript or JSON outside any string: a whole value.</summary>
    ScriptValue,

    /// <summary>The same in an <c>on...</c> attribute.</summary>
    HandlerValue,

    /// <summary>A string in a JSON file.</summary>
    JsonString,

    /// <summary>XML text.</summary>
    Xml,

    /// <summary>A quoted XML attribute.</summary>
    XmlAttribute,

    /// <summary>An XML CDATA section.</summary>
    CData,

    /// <summary>A CSV field that the template has not put in quotes.</summary>
    CsvField,

    /// <summary>A CSV field in quotes.</summary>
    CsvQuoted,

    /// <summary>As <see cref="HandlerValue"/>, but text that is a JSON object stays one, as in <c>x-data</c>.</summary>
    HandlerObject,

    /// <summary>
    /// As <see cref="HandlerValue"/>, but text that names a property stays bare, as in <c>x-model</c>.
    /// </summary>
    HandlerName,
}
