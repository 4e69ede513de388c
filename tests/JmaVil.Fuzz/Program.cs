using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Runtime.Problems;
using JmaVil.Core.Storage.Ingest;
using JmaVil.Fuzz;
using JmaVil.Grib;

// With "seeds FOLDER" it writes the first inputs, with a file it tries that input, and with nothing it serves afl-fuzz.
// After a kind of file, such as "csv", it does the same for that reader of places.
switch (args)
{
    case [var kind, "seeds", var folder] when PlaceSeeds.Kinds.Contains(kind):
        PlaceSeeds.WriteTo(folder, kind);
        break;
    case [var kind, var file] when PlaceSeeds.Kinds.Contains(kind):
        PlaceTarget.Try(File.OpenRead(file), kind);
        break;
    case [var kind] when PlaceSeeds.Kinds.Contains(kind):
        SharpFuzz.Fuzzer.OutOfProcess.Run(input => PlaceTarget.Try(input, kind));
        break;
    case ["seeds", var folder]:
        Seeds.WriteTo(folder);
        break;
    case [var file]:
        Try(File.OpenRead(file));
        break;
    default:
        SharpFuzz.Fuzzer.OutOfProcess.Run(Try);
        break;
}

// Any exception that escapes this method is a bug. Clear format errors are caught.
static void Try(Stream input)
{
    using var upload = new MemoryStream();
    input.CopyTo(upload);
    upload.Position = 0;
    try
    {
        new Unwrapper(new IngestLimits(isUpload: true), Read, (_, _) => Task.CompletedTask, CancellationToken.None)
            .UnwrapAsync("upload", upload).GetAwaiter().GetResult();
    }
    catch (ProblemException limit) when (limit.Code == ProblemCode.UploadTooLarge)
    {
    }
}

static Task Read(Member member, byte[] message)
{
    try
    {
        // Filling the national grid for each input would slow the search a hundredfold. Smaller ones take the same paths.
        foreach (var field in GribMessage.Parse(message).Fields.Where(field => field.Grid.CellCount < Grid.TwoAndAHalfKilometres.CellCount))
        {
            field.Grid.GetGeometry();
            field.Table.ValueOf(field.Decode().Max());
        }

        FrameMessage.Read(message).Entry.ArrivedAs(member.FileName);
    }
    catch (Exception fault) when (fault is GribFormatException or ProblemException)
    {
    }

    return Task.CompletedTask;
}
