using Flowsheet.Cli;

return App.Run(args, Terminal.OfProcess());
