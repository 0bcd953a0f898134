/// <summary>Mails a customer their order and its invoice.</summary>
public sealed record SendConfirmation(long OrderId, string Subject, string Lang) : Job
{
    public async Task Run(OrderBook orders, IJobs jobs, IMailer mailer, CancellationToken cancellation)
    {
        var order = await orders.Get(OrderId);
        var email = new Email
        {
            To = [order.Customer],
            Subject = Subject,
            Body = Views.Mails.Confirmation(order),
            Lang = Lang,
            Attachments = [new($"invoice-{order.Id}.pdf", await jobs.Now(new InvoicePdf(order.Id), cancellation))],
        };
        await mailer.Send(email, cancellation);
    }
}
