public sealed class Application : Controller
{
    public IResult Index() => Views.Application.Index("APPLICATION_NAME");
}
