using Microsoft.AspNetCore.Identity;

/// <summary>Someone who can sign in. Only a salted, slow hash of the password is kept.</summary>
public sealed record Customer(string Email, string PasswordHash);

/// <summary>The shop's customers. Addresses are kept in lower case.</summary>
public sealed class Customers(ShopDb db)
{
    // The account of conf/initial-data.yml.
    public const string GuestEmail = "guest@example.org";
    public const string GuestPassword = "first flush";

    private readonly PasswordHasher<string> hasher = new();

    /// <summary>The new customer, or null when the address has an account already.</summary>
    public async Task<Customer?> Add(string email, string password)
    {
        var customer = new Customer(email.ToLowerInvariant(), hasher.HashPassword(email, password));
        var added = await db.Database.ExecuteSqlAsync(
            $"""INSERT INTO "Customers" ("Email", "PasswordHash") VALUES ({customer.Email}, {customer.PasswordHash}) ON CONFLICT DO NOTHING"""
        );
        return added == 1 ? customer : null;
    }

    /// <summary>The customer with that address and password, or null.</summary>
    public async Task<Customer?> Verify(string email, string password)
    {
        if (await db.Customers.FindAsync(email.ToLowerInvariant()) is { } customer)
        {
            return
                hasher.VerifyHashedPassword(email, customer.PasswordHash, password) == PasswordVerificationResult.Failed
                ? null
                : customer;
        }

        // An unknown address takes as long to refuse as a wrong password.
        hasher.HashPassword(email, password);
        return null;
    }
}

/// <summary>The form for signing in.</summary>
public sealed record Credentials([EmailAddress] string Email, string Password);

/// <summary>The form for opening an account.</summary>
public sealed record NewAccount([EmailAddress, MaxLength(254)] string Email, [Length(10, 200)] string Password);
