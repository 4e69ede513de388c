namespace JmaVil.Core.Runtime.Problems;

/// <summary>Why a request was not served. Clients see these names in camel case, and rely on them.</summary>
internal enum ProblemCode
{
    InvalidParameter,
    InvalidBody,
    Unauthorized,
    UnknownRoute,
    UnknownProduct,
    FrameNotFound,
    WatchNotFound,
    MethodNotAllowed,
    FrameConflict,
    UploadTooLarge,
    DamagedMessage,
    FutureFrame,
    NothingUsable,
    OutsideGrid,
    Overloaded,
    BodyTooLarge,
    QueryTooLarge,
    UnusableGeometry,
    UnusableUrl,
    TablesDisagree,
    QueryTimedOut,
    ExpiredFrame,
    InternalError,
    ArchiveDamaged,
    ArchiveUnavailable,
    DiskFull,
}
