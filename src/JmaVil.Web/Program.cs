using JmaVil.Web;
using JmaVil.Web.Hosting.CommandLine;

Terminal.UseUnicode();
return await Arguments.ParseAndRunAsync(args, Launch.RunAsync);
