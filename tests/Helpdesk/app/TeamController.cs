using System.Globalization;

public abstract class TeamController(CurrentTeam team) : Controller
{
    [Before]
    public IResult? ChooseTeam()
    {
        if (Session["team"] is not { } id)
            return Forbidden();
        team.Id = int.Parse(id, CultureInfo.InvariantCulture);
        return null;
    }
}
