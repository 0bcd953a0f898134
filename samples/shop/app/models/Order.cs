/// <summary>How an order travels.</summary>
public enum Delivery
{
    Post,
    Courier,
    Pickup,
}

/// <summary>The order form. Its product comes from the path.</summary>
public sealed record NewOrder(
    long ProductId,
    [Length(3, 80)] string Name,
    [Range(1, 20)] int Count,
    Delivery Delivery,
    DateOnly? Due,
    bool Gift,
    [MaxLength(200)] string? Note,
    [MaxLength(5_000_000)] Upload? Photo
) : IValidatableObject
{
    public IEnumerable<ValidationResult> Validate(ValidationContext context)
    {
        var today = DateOnly.FromDateTime(context.GetRequiredService<TimeProvider>().GetUtcNow().UtcDateTime);
        if (Due < today)
            yield return new("order.past", [nameof(Due)]);
        if (Photo is not null && Photos.ExtensionOf(Photo) is null)
            yield return new("order.notAPhoto", [nameof(Photo)]);
    }
}

/// <summary>
/// An order that has been placed. <paramref name="Photo"/> is its file's name in <see cref="Photos"/>.
/// </summary>
public sealed record Order(
    long Id,
    string Customer,
    long ProductId,
    string Name,
    int Count,
    decimal Total,
    Delivery Delivery,
    DateOnly? Due,
    bool Gift,
    string? Note,
    string? Photo
)
{
    public Product Product { get; init; } = null!;
}
