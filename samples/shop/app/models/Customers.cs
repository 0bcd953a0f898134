using System.Collections.Concurrent;
using Microsoft.AspNetCore.Identity;

/// <summary>Someone who can sign in. Only a salted, slow hash of the password is kept.</summary>
public sealed record Customer(string Email, string PasswordHash);

/// <summary>The shop's customers, in memory.</summary>
public sealed class Customers
{
    public const string GuestEmail = "guest@example.org";
    public const string GuestPassword = "first flush";

    private readonly ConcurrentDictionary<string, Customer> byEmail = new(StringComparer.OrdinalIgnoreCase);
    private readonly PasswordHasher<string> hasher = new();

    public Customers() => Add(GuestEmail, GuestPassword);

    /// <summary>False when the address has an account already.</summary>
    public bool Add(string email, string password) => byEmail.TryAdd(email, new Customer(email, hasher.HashPassword(email, password)));

    /// <summary>The customer with that address and password, or null.</summary>
    public Customer? Verify(string email, string password)
    {
        // An unknown address takes as long to refuse as a wrong password.
        var customer = byEmail.GetValueOrDefault(email);
        var result = hasher.VerifyHashedPassword(email, (customer ?? byEmail[GuestEmail]).PasswordHash, password);
        return result == PasswordVerificationResult.Failed ? null : customer;
    }
}

/// <summary>The form for signing in.</summary>
public sealed record Credentials([EmailAddress] string Email, string Password);

/// <summary>The form for opening an account.</summary>
public sealed record NewAccount([EmailAddress, MaxLength(254)] string Email, [Length(10, 200)] string Password);
