using Microsoft.EntityFrameworkCore.ChangeTracking;

// More of them: a generic base, keys of a struct and of two columns, and objects that are shared or converted.
public abstract class Named<TKey>
{
    public TKey Id { get; init; } = default!;

    public string Name { get; init; } = "";
}

[Index("BreedCode", nameof(Slot), IsUnique = true)]
public sealed class Show : Named<int>
{
    public int Club { get; set; }

    public Breed? Breed { get; set; }

    public int? Slot { get; set; }

    public string? Secret { get; set; }

    public Fee Fee { get; set; } = Fee.None;

    public Colour Colour { get; set; } = new();

    public List<Colour> Ribbons { get; set; } = [];

    public List<Judge> Judges { get; } = [];

    public List<Quota> Quotas { get; } = [];

#nullable disable
    [Required]
    public string Town { get; set; } = "Ely";

#nullable restore

    public static void Configure(ModelBuilder model)
    {
        var show = model.Entity<Show>();
        show.ComplexProperty(each => each.Fee).Property(fee => fee.Amount).HasPrecision(5, 2);
        show.Property(each => each.Colour).HasConversion(colour => colour.Name, name => new() { Name = name });
        show.Property(each => each.Ribbons)
            .HasConversion(
                colours => Colour.Join(colours),
                names => Colour.Split(names),
                ValueComparer.CreateDefault<List<Colour>>(false)
            );
        model.Entity<Judge>().Property(judge => judge.Id).HasConversion(id => id.Value, value => new(value));
    }
}

public sealed record Fee(decimal Amount)
{
    public static readonly Fee None = new(0);
}

public sealed class Colour
{
    public string Name { get; set; } = "";

    public static string Join(List<Colour> colours) => string.Join(' ', colours.Select(colour => colour.Name));

    public static List<Colour> Split(string names) =>
        [.. names.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(name => new Colour { Name = name })];
}

public readonly record struct JudgeId(Guid Value) : IParsable<JudgeId>
{
    public static JudgeId Parse(string text, IFormatProvider? provider) => new(Guid.Parse(text));

    public static bool TryParse(string? text, IFormatProvider? provider, out JudgeId id)
    {
        var isGuid = Guid.TryParse(text, out var value);
        id = new(value);
        return isGuid;
    }

    public override string ToString() => $"{Value}";
}

public sealed class Judge
{
    public JudgeId Id { get; set; } = new(Guid.NewGuid());

    public required int ShowId { get; set; }

    public required int Position { get; set; }

    public required string Name { get; set; }
}

[PrimaryKey(nameof(ShowId), nameof(Age))]
public sealed class Quota
{
    public int ShowId { get; set; }

    public int Age { get; set; }

    public int Places { get; set; }
}

[FormFor<Show>]
public sealed record ShowForm(
    [Unique(nameof(Show.Club))] string Name,
    string? BreedId,
    int? Slot,
    [DataType(DataType.Password)] string? Secret,
    Fee Fee,
    Colour Colour,
    List<Colour> Ribbons,
    List<JudgeForm> Judges,
    List<QuotaForm> Quotas,
    string? Town
);

public sealed record JudgeForm(JudgeId? Id, [Unique(nameof(Judge.ShowId))] string Name);

public sealed record QuotaForm(int Age, int Places);

[FormFor<Show>]
public sealed record PanelForm(List<JudgeId> JudgeIds);

public sealed class Shows(KennelDb db) : Controller
{
    public async Task<IResult> Create(int club, Form<ShowForm> form) =>
        await form.Create(db, show => show.Club = club) is { } show ? Text($"{show.Id}") : BadRequest(form);

    public async Task<IResult> Read(int id)
    {
        var show = (await Form<ShowForm>.From(db, (await db.Shows.FindAsync(id))!)).Value;
        var judges = string.Join(' ', show.Judges.Select(judge => judge.Name));
        var quotas = string.Join(' ', show.Quotas.Select(quota => $"{quota.Age}:{quota.Places}"));
        return Text(
            $"{show.Secret} {show.Fee.Amount:0}/{Fee.None.Amount} {show.Colour.Name} "
                + $"[{Colour.Join(show.Ribbons)}] [{judges}] [{quotas}]"
        );
    }

    public async Task<IResult> Update(int id, Form<ShowForm> form) =>
        await form.Update(db, (await db.Shows.FindAsync(id))!) ? Ok() : BadRequest(form);

    public async Task<IResult> Panel(int id, Form<PanelForm> form) =>
        await form.Update(db, (await db.Shows.FindAsync(id))!) ? Ok() : BadRequest(form);
}
