namespace Ludo.Compiler;

/// <summary>
/// The application's templates as a whole: who calls whom, and which files make each view. It is built in linear time.
/// </summary>
internal sealed class TemplateIndex
{
    private static readonly StringComparer Keys = StringComparer.OrdinalIgnoreCase;

    private readonly Dictionary<string, Signature> byKey = new(Keys);
    private readonly List<Signature> graph = [];
    private readonly Dictionary<string, TemplateUse[]> uses = new(Keys);
    private readonly ILookup<string, Signature> byMember;
    private readonly ILookup<string, (string Key, bool MayRecur)> callers;
    private readonly HashSet<string> setters;
    private readonly HashSet<string> getters;
    private readonly HashSet<string> recursive;
    private readonly Dictionary<string, string[]> cycles = new(Keys);

    /// <param name="signatures">The project's own templates.</param>
    /// <param name="modules">How they relate to modules; null if they do not.</param>
    public TemplateIndex(EquatableArray<Signature> signatures, ModuleIndex? modules = null)
    {
        Modules = modules ?? ModuleIndex.Empty;
        var ordered = signatures
            .OrderBy(s => Array.IndexOf(TemplateName.Formats, s.Name.Format))
            .ThenBy(s => s.Name.Path, StringComparer.Ordinal);
        foreach (var signature in ordered.Concat(Modules.Signatures))
        {
            if (byKey.ContainsKey(signature.Name.Key))
                continue;
            byKey[signature.Name.Key] = signature;
            graph.Add(signature);
        }

        All = graph.FindAll(signature => signature.Name.Module is null);
        foreach (var signature in graph)
            uses[signature.Name.Key] = [.. signature.Uses.Select(use => use with { Key = Resolve(use.Key) })];

        byMember = All.Where(s => !s.Name.IsTag).ToLookup(s => s.Name.Member);
        Groups = new SortedSet<string>(
            byMember.SelectMany(view => Parents(view.Key)).Where(group => !IsReserved(group)),
            StringComparer.Ordinal
        );
        callers = uses.SelectMany(entry => entry.Value.Select(use => (Use: use, Caller: entry.Key)))
            .ToLookup(call => call.Use.Key, call => (call.Caller, call.Use.MayRecur), Keys);
        setters = WithCallers(graph.Where(s => s.Sets));
        getters = WithCallers(graph.Where(s => s.Gets));
        recursive = ReachingCycles(withRecursion: true);
        FindCycles();
    }

    /// <summary>The project's own templates.</summary>
    public List<Signature> All { get; }

    public ModuleIndex Modules { get; }

    /// <summary>The folders, as members of <c>Views</c>: <c>Admin</c>, <c>Admin.Orders</c>.</summary>
    public SortedSet<string> Groups { get; }

    public Signature? Find(string key) => byKey.TryGetValue(Resolve(key), out var found) ? found : null;

    /// <summary>The templates that one can name: its module's if it is an override, and the project's own.</summary>
    public IEnumerable<TemplateName> VisibleTo(TemplateName caller) =>
        graph.Select(signature => signature.Name).Where(name => name.Module is null || name.Module == caller.Module);

    /// <summary>The files that claim one name under <c>Views</c>. The first declares the method.</summary>
    public IEnumerable<Signature> FilesOfView(TemplateName name) => byMember[name.Member];

    /// <summary>Whether its name under <c>Views</c> is a folder's, or one that C# forbids there.</summary>
    public bool IsTaken(TemplateName name) => Groups.Contains(name.Member) || IsReserved(name.Member);

    /// <summary>Whether it, or anything that it calls, has a <c>#{set}</c>.</summary>
    public bool Sets(string key) => setters.Contains(Resolve(key));

    /// <summary>Whether it, or anything that it calls, reads what was set.</summary>
    public bool Gets(string key) => getters.Contains(Resolve(key));

    /// <summary>A template and all that call it, directly or through others.</summary>
    public IEnumerable<Signature> WithCallers(string key) => WithCallers([byKey[key]]).Select(each => byKey[each]);

    public bool MayRecur(string key) => recursive.Contains(key);

    /// <summary>
    /// The cycle of layouts and includes that starts here. Each cycle is reported for just one of its templates.
    /// </summary>
    public string[]? CycleFrom(string key) => cycles.TryGetValue(key, out var cycle) ? cycle : null;

    private static bool IsReserved(string member) => member.Split('.')[0] == "Views";

    private static IEnumerable<string> Parents(string member) =>
        Enumerable.Range(0, member.Length).Where(i => member[i] == '.').Select(i => member.Substring(0, i));

    // An override uses its module's template of a name, and else the application's. A module cannot see the latter.
    private string Resolve(string key) =>
        byKey.ContainsKey(key) || Modules.OwnName is not null ? key : TemplateKey.Local(key);

    private HashSet<string> WithCallers(IEnumerable<Signature> start)
    {
        var found = new HashSet<string>(start.Select(s => s.Name.Key), Keys);
        var pending = new Queue<string>(found);
        while (pending.Count > 0)
        {
            foreach (var (caller, _) in callers[pending.Dequeue()])
                if (found.Add(caller))
                    pending.Enqueue(caller);
        }

        return found;
    }

    // Removes each template whose callees are all removed. What is left leads to a cycle.
    private HashSet<string> ReachingCycles(bool withRecursion)
    {
        var open = uses.ToDictionary(
            entry => entry.Key,
            entry => entry.Value.Count(use => byKey.ContainsKey(use.Key) && (withRecursion || !use.MayRecur)),
            Keys
        );
        var pending = new Queue<string>(open.Where(entry => entry.Value == 0).Select(entry => entry.Key));
        while (pending.Count > 0)
        {
            foreach (var (caller, mayRecur) in callers[pending.Dequeue()])
                if ((withRecursion || !mayRecur) && --open[caller] == 0)
                    pending.Enqueue(caller);
        }

        return new HashSet<string>(open.Where(entry => entry.Value > 0).Select(entry => entry.Key), Keys);
    }

    private void FindCycles()
    {
        var suspects = ReachingCycles(withRecursion: false);
        var seen = new HashSet<string>(Keys);
        foreach (var start in graph.Select(s => s.Name.Key).Where(suspects.Contains))
        {
            var path = new List<string>();
            var key = start;
            while (seen.Add(key))
            {
                path.Add(key);
                var next = uses[key].First(use => !use.MayRecur && suspects.Contains(use.Key));
                key = byKey[next.Key].Name.Key;
            }

            if (path.IndexOf(key) is >= 0 and var first)
                cycles[key] = [.. path.Skip(first), key];
        }
    }
}
