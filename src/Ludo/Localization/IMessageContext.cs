namespace Ludo;

/// <summary>The page that a message is written into, which knows the links and the clock.</summary>
internal interface IMessageContext : IFormatProvider
{
    string Relative(Call call);
}
