using System.Data.Common;

namespace JmaVil.Core.Storage.Archives;

/// <summary>Runs a statement whose parameters are @p0, @p1 and so on. Values never become part of its text.</summary>
internal static class Sql
{
    public static async Task<int> ExecuteAsync(this DbConnection connection, string sql, params object?[] values)
    {
        await using var command = connection.Command(sql, values);
        return await command.ExecuteNonQueryAsync();
    }

    public static async Task<List<T>> QueryAsync<T>(
        this DbConnection connection, Func<DbDataReader, T> read, string sql, params object?[] values)
    {
        await using var command = connection.Command(sql, values);
        await using var reader = await command.ExecuteReaderAsync();
        var rows = new List<T>();
        while (await reader.ReadAsync())
        {
            rows.Add(read(reader));
        }

        return rows;
    }

    public static async Task<long> NumberAsync(this DbConnection connection, string sql, params object?[] values) =>
        (await connection.QueryAsync(row => row.GetInt64(0), sql, values)).Single();

    public static DbCommand Command(this DbConnection connection, string sql, params object?[] values)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        for (var i = 0; i < values.Length; i++)
        {
            var parameter = command.CreateParameter();
            parameter.ParameterName = $"@p{i}";
            parameter.Value = values[i] is DateTime time ? new DateTimeOffset(time).ToUnixTimeSeconds() : values[i] ?? DBNull.Value;
            command.Parameters.Add(parameter);
        }

        return command;
    }

    public static string Parameters(int first, int count) => string.Join(", ", Enumerable.Range(first, count).Select(i => $"@p{i}"));

    /// <summary>Times are stored as Unix seconds.</summary>
    public static DateTime GetTime(this DbDataReader row, int column) =>
        DateTimeOffset.FromUnixTimeSeconds(row.GetInt64(column)).UtcDateTime;

    /// <summary>For a column that may be damaged: null if it holds no time.</summary>
    public static DateTime? TimeOf(long? seconds) =>
        seconds > DateTimeOffset.MinValue.ToUnixTimeSeconds() && seconds <= DateTimeOffset.MaxValue.ToUnixTimeSeconds()
            ? DateTime.UnixEpoch.AddTicks(seconds.Value * TimeSpan.TicksPerSecond)
            : null;
}
