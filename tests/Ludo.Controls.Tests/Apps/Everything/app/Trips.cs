using System.Text.Json;

public sealed class Trips : Controller
{
    public IResult Blank(string layout) => Show(layout, new Form<Everything>(), 0);

    public IResult Edit(string layout, int seed) => Show(layout, Form.Of(new Samples(seed).Next()), seed);

    // It names the members that came back changed, with their new values.
    public IResult Check(string layout, int seed, bool refuse, Form<Everything> form)
    {
        if (refuse)
        {
            foreach (var field in (string[])["text", "shade", "colours", "urgent", "place", "words", ""])
                form.AddError(field, "validation.invalid");
        }

        if (form.HasErrors)
            return Show(layout, form, seed);

        var shown = JsonSerializer.SerializeToNode(new Samples(seed).Next())!.AsObject();
        var changed = JsonSerializer
            .SerializeToNode(form.Value)!
            .AsObject()
            .Where(member => member.Value?.ToJsonString() != shown[member.Key]?.ToJsonString())
            .Select(member => $" {member.Key}={member.Value?.ToJsonString() ?? "null"}");
        return Text("changed:" + string.Concat(changed));
    }

    private static IResult Show(string layout, Form<Everything> form, int seed) =>
        layout == "own" ? Views.Own(form, seed) : Views.All(form, seed);
}
