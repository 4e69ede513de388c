using System.Reflection;
using Microsoft.AspNetCore.Http.Metadata;

namespace JmaVil.Web.Http;

/// <summary>
/// A handler's argument that reads itself from the request, and throws a <see cref="ProblemException"/> if it cannot.
/// Its parameters and problems go into the API document of every route that takes it.
/// </summary>
internal interface IQuery<TSelf> : IBindableFromHttpContext<TSelf>, IEndpointParameterMetadataProvider
    where TSelf : class, IQuery<TSelf>
{
    static abstract Parameter[] Parameters { get; }

    static virtual ProblemCode[] Problems => [ProblemCode.InvalidParameter];

    static abstract TSelf Read(HttpContext context);

    static ValueTask<TSelf?> IBindableFromHttpContext<TSelf>.BindAsync(HttpContext context, ParameterInfo parameter) =>
        new(TSelf.Read(context));

    static void IEndpointParameterMetadataProvider.PopulateMetadata(ParameterInfo parameter, EndpointBuilder builder) =>
        builder.Declare(TSelf.Parameters, TSelf.Problems);
}
