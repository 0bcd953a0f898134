using Ludo.Configuration;
using Microsoft.Extensions.Configuration;

namespace Manual;

public sealed class Delivery(IConfiguration config) : IDeclaresSettings
{
    private static readonly Setting<int> MaxParcels = Setting
        .Number("delivery.maxParcels", 3, "how many parcels one order may take")
        .Must(count => count is >= 1 and <= 20, "Use 1 to 20.")
        .WithAliases("shipping.parcels");

    public static IEnumerable<Setting> Settings => [MaxParcels];

    public int Parcels { get; } = MaxParcels.Read(config);
}
