namespace Ludo.Data;

/// <summary>The entities that have been loaded, by label. Unrelated models may share a label.</summary>
internal sealed class FixtureLabels
{
    private readonly Dictionary<string, List<object>> entities = [];

    public object? Find(Type model, string label) => entities.GetValueOrDefault(label)?.Find(model.IsInstanceOfType);

    public IEnumerable<string> Of(Type model) => entities.Keys.Where(label => Find(model, label) is not null);

    public void Add(string label, object entity)
    {
        entities.TryAdd(label, []);
        entities[label].Add(entity);
    }

    public void Remove(string label, object entity) => entities[label].Remove(entity);

    public void Clear() => entities.Clear();
}
