// Entities as people write them: records, keys of their own, owned and complex types, and a reference with no id.
public sealed class KennelDb(DbContextOptions<KennelDb> options) : DbContext(options)
{
    public DbSet<Dog> Dogs => Set<Dog>();

    public DbSet<Breed> Breeds => Set<Breed>();

    public DbSet<Show> Shows => Set<Show>();

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<Dog>().OwnsOne(dog => dog.Home).HasIndex(home => home.Phone).IsUnique();
        modelBuilder.Entity<Dog>().ComplexProperty(dog => dog.Size);
        modelBuilder.Entity<Dog>().OwnsMany(dog => dog.Meals).HasKey("Id");
        modelBuilder.Entity<Visit>().HasIndex("DogId", nameof(Visit.Day)).IsUnique();
        Show.Configure(modelBuilder);
    }
}

public sealed record Breed([property: Key, MaxLength(9)] string Code);

public sealed class Dog(string name)
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    [Unique]
    public string Name { get; init; } = name;

    public Breed? Breed { get; set; }

    public Home? Home { get; set; }

    public Size Size { get; set; } = new(0);

    public string[] Tricks { get; set; } = [];

    public List<Meal> Meals { get; } = [];

    public ICollection<Visit> Visits { get; set; } = [];

    [ConcurrencyCheck]
    public Guid Stamp { get; set; }
}

public sealed record Home([property: MaxLength(20)] string Phone);

public sealed record Size(int Height);

public sealed record Meal(string Food);

public sealed class Visit
{
    public Guid Id { get; set; } = Guid.CreateVersion7();

    public required Dog Dog { get; set; }

    public DateOnly Day { get; set; }
}

[FormFor<Dog>]
public sealed class DogForm
{
    public required string Name { get; set; }

    public string? BreedId { get; set; }

    public Home? Home { get; set; }

    public Size Size { get; set; } = new(1);

    public List<string> Tricks { get; set; } = [];

    public Meal[] Meals { get; set; } = [];

    public List<VisitForm> Visits { get; set; } = [];

    public Guid Stamp { get; set; }

    [NotSaved]
    public bool Agrees { get; set; }
}

public sealed record VisitForm(Guid? Id, DateOnly Day);

public sealed class Dogs(KennelDb db) : Controller
{
    public async Task<IResult> Create(Form<DogForm> form)
    {
        if (!await db.Breeds.AnyAsync())
            db.AddRange(new Breed("pug"), new Breed("lab"));
        await db.SaveChangesAsync();
        return await form.Create(db) is { } dog ? Text($"{dog.Id}") : BadRequest(form);
    }

    public IResult Masked() => Views.Masked(Form.Of(new DogForm { Name = "Rex" }));

    public async Task<IResult> Edit(Guid id) =>
        Json((await Form<DogForm>.From(db, (await db.Dogs.FindAsync(id))!)).Value);

    public async Task<IResult> Update(Guid id, Form<DogForm> form) =>
        await form.Update(db, (await db.Dogs.FindAsync(id))!) ? Ok() : BadRequest(form);
}
