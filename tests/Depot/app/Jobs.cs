public sealed record Gated(string Gate) : Job
{
    public static async Task Opened(string gate)
    {
        while (!File.Exists(gate))
            await Task.Delay(10);
    }

    public async Task Run()
    {
        await Opened(Gate + ".job");
        Console.WriteLine("The job ended");
    }
}

[On("0 0 6 1 7 ? 2099")]
public sealed record Post : Job
{
    public Task Run(IMailer mailer) =>
        mailer.Send(
            new Email
            {
                To = ["ada@example.org"],
                Subject = "Hello",
                Body = Views.Hello("Ada"),
            }
        );
}
