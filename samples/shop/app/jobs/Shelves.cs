/// <summary>Gives a new shop its products and its guest account.</summary>
[OnApplicationStart]
public sealed record FillShelves : Job
{
    public Task Run(IFixtures fixtures) => fixtures.LoadIfEmpty(["initial-data.yml"]);
}

/// <summary>The supplier's van, which brings one more of all that is running out.</summary>
[Every("cron.deliveries")]
public sealed record ReceiveDelivery : Job
{
    public async Task Run(Catalogue catalogue)
    {
        foreach (var product in await catalogue.All())
        {
            if (product.Stock < 6)
                await catalogue.ChangeStock(product.Id, 1);
        }
    }
}
