/// <summary>The shop's services.</summary>
public sealed class ShopModule : Module
{
    public override IEnumerable<Binding> Bindings(LudoEnvironment environment, IConfiguration config) =>
    [
        Bind<Catalogue>().ToSelf().In(ServiceLifetime.Singleton),
        Bind<Customers>().ToSelf().In(ServiceLifetime.Singleton),
        Bind<OrderBook>().ToSelf().In(ServiceLifetime.Singleton),
        Bind<Photos>().ToSelf().In(ServiceLifetime.Singleton),
    ];
}
