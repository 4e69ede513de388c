using System.Runtime.CompilerServices;

namespace JmaVil.Core.Runtime.Caching;

/// <summary>
/// The use of a resource that several may share, such as a frame with pooled memory. The resource is disposed with its last lease.
/// </summary>
internal sealed class Lease<T> : IDisposable
    where T : class, IDisposable
{
    private readonly StrongBox<int> leases;
    private int isDisposed;

    /// <summary>The first lease of a resource.</summary>
    public Lease(T resource)
        : this(resource, new StrongBox<int>(1))
    {
    }

    private Lease(T resource, StrongBox<int> leases)
    {
        Value = resource;
        this.leases = leases;
    }

    public T Value { get; }

    /// <summary>Another lease of the same resource; null if the resource has already been disposed.</summary>
    public Lease<T>? TryShare() => TryShareAs<T>();

    /// <summary>As <see cref="TryShare"/>, for a caller that knows the resource by another of its types.</summary>
    public Lease<TOther>? TryShareAs<TOther>()
        where TOther : class, IDisposable
    {
        var resource = (TOther)(object)Value;
        while (Volatile.Read(ref leases.Value) is var count and > 0)
        {
            if (Interlocked.CompareExchange(ref leases.Value, count + 1, count) == count)
            {
                return new Lease<TOther>(resource, leases);
            }
        }

        return null;
    }

    public void Dispose()
    {
        if (Interlocked.Exchange(ref isDisposed, 1) == 0 && Interlocked.Decrement(ref leases.Value) == 0)
        {
            Value.Dispose();
        }
    }
}
