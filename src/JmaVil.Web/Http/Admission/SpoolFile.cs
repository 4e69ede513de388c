using JmaVil.Core.Runtime.Caching;
using JmaVil.Core.Storage.Ingest;

namespace JmaVil.Web.Http.Admission;

/// <summary>A temporary file for a request or response body in transit, counted against the disk space for all such files.</summary>
internal sealed class SpoolFile(ByteLimiter space) : IDisposable
{
    private readonly ByteLimiter.Reservation reservation = space.Open();
    private readonly FileStream file = SpillBuffer.CreateFile();

    public long Length => reservation.Bytes;

    public void Append(ReadOnlySpan<byte> bytes)
    {
        if (!reservation.TryResize(Length + bytes.Length))
        {
            throw new ProblemException(
                ProblemCode.Overloaded,
                $"Requests on their way fill the {space.Capacity >> 20:N0} MB that they have in the temporary folder. Try again shortly.");
        }

        SpillBuffer.Write(file, bytes);
    }

    /// <summary>The content, to be read from its start.</summary>
    public Stream Rewind()
    {
        file.Position = 0;
        return file;
    }

    public void Dispose()
    {
        file.Dispose();
        reservation.Dispose();
    }
}
