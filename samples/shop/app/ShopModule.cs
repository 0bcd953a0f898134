/// <summary>The shop's services.</summary>
public sealed class ShopModule : Module
{
    public override IEnumerable<Binding> Bindings(LudoEnvironment environment, IConfiguration config) =>
        [
            Bind<Catalogue>().ToSelf(),
            Bind<Customers>().ToSelf(),
            Bind<OrderBook>().ToSelf(),
            Bind<Photos>().ToSelf().In(ServiceLifetime.Singleton),
        ];
}
