using JmaVil.Web;
using JmaVil.Web.CommandLine;

return await Arguments.ParseAndRunAsync(args, Launch.RunAsync);
