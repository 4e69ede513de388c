namespace JmaVil.Core.Runtime.Caching;

/// <summary>
/// A semaphore for bytes of memory, first come first served. Unlike a <c>ConcurrencyLimiter</c> lease, a reservation can shrink and grow,
/// because work learns its needs as it runs. A growing reservation is served before new ones.
/// </summary>
internal sealed class ByteLimiter(long capacity)
{
    private readonly List<Waiter> queue = [];
    private long used;

    public long Capacity => capacity;

    public long Used => Interlocked.Read(ref used);

    /// <summary>Creates an empty reservation, which can be resized later.</summary>
    public Reservation Open() => new(this);

    /// <summary>Null if the bytes are not free now.</summary>
    public Reservation? TryReserve(long bytes)
    {
        var reservation = Open();
        return reservation.TryResize(bytes) ? reservation : null;
    }

    /// <summary>Waits until the bytes are free. A request for more than the capacity waits for the whole capacity.</summary>
    public async ValueTask<Reservation> ReserveAsync(long bytes, CancellationToken cancel)
    {
        var reservation = Open();
        await reservation.ResizeAsync(bytes, cancel);
        return reservation;
    }

    private bool TryResize(Reservation reservation, long bytes)
    {
        lock (queue)
        {
            var mayPass = queue.Count == 0 || reservation.Bytes > 0;
            if (bytes > reservation.Bytes && !(mayPass && Fits(reservation, bytes)))
            {
                return false;
            }

            Assign(reservation, bytes);
            ServeQueue();
            return true;
        }
    }

    private async Task ResizeAsync(Reservation reservation, long bytes, CancellationToken cancel)
    {
        var waiter = new Waiter(reservation, Math.Min(bytes, capacity));
        lock (queue)
        {
            if (TryResize(reservation, waiter.Bytes))
            {
                return;
            }

            RequireNoDeadlock(waiter);
            queue.Add(waiter);
        }

        await using var registration = cancel.Register(() => Withdraw(waiter, cancel));
        await waiter.Served.Task;
    }

    /// <summary>Reservations that wait to grow keep what they hold, so each must fit beside all the others.</summary>
    private void RequireNoDeadlock(Waiter newcomer)
    {
        var growing = queue.Append(newcomer).Where(waiter => waiter.Reservation.Bytes > 0).ToList();
        var held = growing.Sum(waiter => waiter.Reservation.Bytes);
        if (growing.Exists(waiter => held - waiter.Reservation.Bytes + waiter.Bytes > capacity))
        {
            throw new ProblemException(ProblemCode.Overloaded, "Other queries hold the memory that this one needs. Try again shortly.");
        }
    }

    private void Withdraw(Waiter waiter, CancellationToken cancel)
    {
        lock (queue)
        {
            if (queue.Remove(waiter))
            {
                waiter.Served.SetCanceled(cancel);
                ServeQueue();
            }
        }
    }

    private void ServeQueue()
    {
        while (queue.Count > 0)
        {
            var next = queue.Find(waiter => waiter.Reservation.Bytes > 0) ?? queue[0];
            if (!Fits(next.Reservation, next.Bytes))
            {
                return;
            }

            queue.Remove(next);
            Assign(next.Reservation, next.Bytes);
            next.Served.SetResult();
        }
    }

    private bool Fits(Reservation reservation, long bytes) => used - reservation.Bytes + bytes <= capacity;

    private void Assign(Reservation reservation, long bytes)
    {
        used += bytes - reservation.Bytes;
        reservation.Bytes = bytes;
    }

    /// <summary>Bytes that one piece of work holds until it disposes of them.</summary>
    public sealed class Reservation(ByteLimiter limiter) : IDisposable
    {
        public long Bytes { get; set; }

        /// <summary>Shrinking always succeeds.</summary>
        public bool TryResize(long bytes) => limiter.TryResize(this, bytes);

        /// <summary>Waits until the reservation has the bytes, or the whole capacity if that is less.</summary>
        /// <exception cref="ProblemException">Waiting would deadlock with other growing reservations.</exception>
        public Task ResizeAsync(long bytes, CancellationToken cancel) => limiter.ResizeAsync(this, bytes, cancel);

        public void Dispose() => TryResize(0);
    }

    private sealed record Waiter(Reservation Reservation, long Bytes)
    {
        public TaskCompletionSource Served { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
