namespace Flowsheet.Tests.Plants.Live;

/// <summary>The program of docs/live.md, with its files and its console given to it.</summary>
internal static class Manual
{
    public static void Run(Func<string, string> beside, TextWriter console)
    {
        LiveRun run = Plant.Load(beside("plant.yaml")).Start(new LiveOptions { Inputs = { ["feed.flow"] = "L/s" } });
        for (int minute = 1; minute <= 10; minute++)
        {
            double error = 1.2 - run.Read("T.level", "m");
            run.Set("feed.flow", 2 + 5 * error);
            run.AdvanceTo(minute);
        }

        run.Save().Save(beside("state.json"));
        console.WriteLine($"{run.Read("T.level", "cm"):F2} cm at {run.Time} {run.TimeUnit}: {run.Result().Status}");
    }
}
