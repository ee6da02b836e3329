using System.Reflection;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Migrations;
using Npgsql;

namespace QuakePipeline.Store;

/// <summary>Brings a database to this release's schema, and refuses one that a later release has been at.</summary>
internal static class SchemaUpgrade
{
    private static readonly string[] Known =
    [
        .. typeof(StoreContext).Assembly.GetExportedTypes()
            .Select(type => type.GetCustomAttribute<MigrationAttribute>()?.Id)
            .OfType<string>(),
    ];

    public static async Task EnsureCurrentAsync(
        NpgsqlConnection connection, string connectionString, CancellationToken cancellation)
    {
        // Building EF Core's model takes most of a second, so plain SQL first asks whether there is anything to do.
        if (await IsCurrentAsync(connection, cancellation))
        {
            return;
        }

        await connection.ExecuteAsync("SELECT pg_advisory_lock($1, 0)", [(int)LockSpace.Schema], cancellation);
        try
        {
            if (!await IsCurrentAsync(connection, cancellation))
            {
                await using var context = new StoreContext(connectionString);
                await context.Database.MigrateAsync(cancellation);
                await connection.ExecuteAsync(
                    $"{Views.Sql}\nCOMMENT ON SCHEMA results IS '{Views.Fingerprint}'", [], cancellation);
            }
        }
        catch (PostgresException error) when (error.SqlState is PostgresErrorCodes.InsufficientPrivilege
            or PostgresErrorCodes.FeatureNotSupported or PostgresErrorCodes.UndefinedFile)
        {
            throw new StoreException(
                $"The store's schema could not be created: {error.MessageText}. Install PostGIS on the server, run "
                + "\"CREATE EXTENSION postgis\" in this database as a superuser, and let this user create schemas.",
                error);
        }
        finally
        {
            await connection.ExecuteAsync("SELECT pg_advisory_unlock_all()", [], CancellationToken.None);
        }
    }

    private static async Task<bool> IsCurrentAsync(NpgsqlConnection connection, CancellationToken cancellation)
    {
        const string History = $"store.{StoreContext.History}";
        if (!await connection.ScalarAsync<bool>($"SELECT to_regclass('{History}') IS NOT NULL", [], cancellation))
        {
            return false;
        }

        var applied = await connection.QueryAsync(
            $"SELECT migration_id FROM {History}", [], row => row.GetString(0), cancellation);
        if (applied.Except(Known).FirstOrDefault() is { } unknown)
        {
            throw new StoreException(
                $"The store was written by a newer release of QuakePipeline (migration {unknown}) "
                + "and has not been touched. Upgrade quake.");
        }

        return applied.Count == Known.Length && Views.Fingerprint == await connection.ScalarAsync<string>(
            "SELECT obj_description(to_regnamespace('results'), 'pg_namespace')", [], cancellation);
    }
}
