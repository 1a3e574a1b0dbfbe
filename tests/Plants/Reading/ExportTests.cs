using System.Text;
using Flowsheet.Tests.Cli;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Reading;

/// <summary>
/// Made-up data in the layouts of loggers, historians and databases. Unless a test says otherwise, Q is 10, 20 and 40 m3/h
/// in three rows an hour apart. A | ends a line.
/// </summary>
[TestClass]
public class ExportTests
{
    private static string Flowsheet(string keys, string output = "d.Q in m3/h") => $$$"""
        tables:
          d: {file: d.csv, {{{keys}}} }
        units:
          k: {type: tank, area: 1 m^2}
        simulation: {end: 2 h, every: 30 min}
        outputs:
          q: {{{output}}}
        """;

    private static RunResult Read(string table, string keys = "", string output = "d.Q in m3/h") =>
        RunBeside(Flowsheet(keys, output), ("d.csv", table.Replace('|', '\n')));

    private static void IsReadQuietly(string table, string keys = "", string output = "d.Q in m3/h")
    {
        RunResult run = Read(table, keys, output).Has("q", [10, 15, 20, 30, 40], 1e-9);
        Assert.AreEqual("", string.Join('\n', run.Warnings));
    }

    [TestMethod]
    [DataRow("Q [m3/h],time [min]|10,0|20,60|40,120")]
    [DataRow("No.,Elapsed [min],Q [m3/h]|1,0,10|2,60,20|3,120,40")]
    [DataRow("Site,Q [m3/h],Timestamp|North,10,2024-03-20 08:00|North,20,2024-03-20 09:00|North,40,2024-03-20 10:00")]
    [DataRow("Run,Time [h],Q [m3/h]|A,0,10|A,1,20|A,2,40")]
    [DataRow("Well,Date,Q [m3/h]|17,2024-03-20 08:00,10|17,2024-03-20 09:00,20|17,2024-03-20 10:00,40")]
    [DataRow("Time,Q [m3/h],Date|23:00,10,20.03.2024|00:00,20,21.03.2024|01:00,40,21.03.2024")]
    [DataRow("Hour,Date,Q [m3/h]|23,2024-03-20,10|24,2024-03-20,20|1,2024-03-21,40")]
    [DataRow("Date,Hour (PST),Q [m3/h]|3/20/2024,2300,10|3/20/2024,2400,20|3/21/2024,0100,40")]
    [DataRow("Date,Hour,Minute,Q [m3/h]|2024-03-20,22,30,10|2024-03-20,23,30,20|2024-03-21,0,30,40")]
    [DataRow("Date,Time [min],Q [m3/h]|2024-03-20,1320,10|2024-03-20,1380,20|2024-03-21,0,40")]
    [DataRow("Date,Time,,Q [m3/h]|3/20/2024,11:00,AM,10|3/20/2024,12:00,PM,20|3/20/2024,1:00,PM,40")]
    [DataRow("Date,Time,Q [m3/h]|3/20/2024 12:00:00 AM,12/30/1899 11:00:00 PM,10|3/21/2024 12:00:00 AM,12/30/1899 12:00:00 AM,20|3/21/2024 12:00:00 AM,12/30/1899 1:00:00 AM,40")]
    [DataRow("Date,Timestamp,Q [m3/h]|2024-03-20,2024-03-20 23:00,10|2024-03-21,2024-03-21 00:00,20|2024-03-21,2024-03-21 01:00,40")]
    [DataRow("Year,Month,Day,Hour,Q [m3/h]|2023,12,31,23,10|2024,1,1,0,20|2024,1,1,1,40")]
    [DataRow("Day,Month,Year,Time,Q [m3/h]|29,2,2024,23:00,10|1,3,2024,00:00,20|1,3,2024,01:00,40")]
    [DataRow("Array,Year,DOY,HHMM,Q [m3/h]|101,2024,366,2330,10|101,2025,1,30,20|101,2025,1,130,40")]
    [DataRow("Day,Hour,Q [m3/h]|0,0,10|0,1,20|0,2,40")]
    [DataRow("STATIONS_ID;MESS_DATUM;Q [m3/h]|44;2024032023;10|44;2024032100;20|44;2024032101;40")]
    [DataRow("TIMESTAMP,Q [m3/h]|20240320T230000Z,10|20240321T000000Z,20|20240321T010000Z,40")]
    [DataRow("Zone,Time,Date,Q [m3/h]|CEST,02:00,27.10.2024,10|CET,02:00,27.10.2024,20|CET,03:00,27.10.2024,40")]
    [DataRow("Time,UTC offset,Q [m3/h]|2024-11-03 01:00,-5,10|2024-11-03 01:00,-6,20|2024-11-03 02:00,-6,40")]
    [DataRow("Time,Zone,Q [m3/h]|2024-11-03 01:00,+02:00,10|2024-11-03 01:00,+01:00,20|2024-11-03 02:00,+01:00,40")]
    [DataRow("Time,Zone,Q [m3/h]|2024-03-20 08:00,1,10|2024-03-20 09:00,2,20|2024-03-20 10:00,3,40")]
    [DataRow("time,Q [m3/h]|2024-03-10 01:00 CST,10|2024-03-10 03:00 CDT,20|2024-03-10 04:00 CDT,40")]
    [DataRow("time,Q [m3/h]|3/20/2024 8:00 AM WIB,10|3/20/2024 9:00 AM WIB,20|3/20/2024 10:00 AM WIB,40")]
    [DataRow("time,Q [m3/h]|23:00:00 20.03.2024,10|00:00:00 21.03.2024,20|01:00:00 21.03.2024,40")]
    [DataRow("time,Q [m3/h]|\"Wed, 20 Mar 2024 08:00:00 GMT\",10|2024-03-20 10:00:00 +0100 CET,20|2024/03/20-12:00 (UTC+02:00),40")]
    [DataRow("time,Q [m3/h]|2024-03-20 08:00 Europe/Berlin,10|2024-03-20 09:00 Europe/Berlin,20|2024-03-20 10:00 Europe/Berlin,40")]
    [DataRow("Date;Heure;Q [m3/h]|20/03/2024;8;10|20/03/2024;9;20|20/03/2024;10;40")]
    [DataRow("unix_time,Q [m3/h]|1710921600,10|1710925200,20|1710928800,40")]
    [DataRow("epoch [ms],Q [m3/h]|1710921600000,10|1710925200000,20|1710928800000,40")]
    [DataRow("Excel date,Q [m3/h]|45371.3333333333,10|45371.375,20|45371.4166666667,40")]
    [DataRow("time,Q [m3/h]|2024-03-20 10:00,40|2024-03-20 09:00,20|2024-03-20 08:00,10")]
    [DataRow("t [h],Q [m3/h]|2,40|1,20|0,10")]
    [DataRow("t [h],A,t [min],Q [m3/h]|0,1,0,10|5,1,60,20|,,120,40")]
    [DataRow("t_A [h],A,t_Q [min],Q [m3/h]|0,1,0,10|5,1,60,20|6,1,120,40|7,1,,")]
    [DataRow("t [h],A,residence time [h],Q [m3/h]|0,1,5,10|1,1,6,20|2,1,7,40")]
    [DataRow("A Time;A ValueY;Q Time;Q [m3/h]|20.03.2024 08:30;1;20.03.2024 08:00;10|20.03.2024 08:40;1;20.03.2024 09:00;20|;;20.03.2024 10:00;40")]
    [DataRow("Date,Time,A,Date,Time,Q [m3/h]|2024-03-20,08:00,1,2024-03-20,08:00,10|2024-03-20,08:01,1,2024-03-20,09:00,20|2024-03-20,08:02,1,2024-03-20,10:00,40")]
    public void TimeIsFoundWhereverItIs(string table) => IsReadQuietly(table);

    [TestMethod]
    [DataRow("Tag,Q,TI102|Description,Inlet flow,Temperature|Units,m3/h,degC|0:00,10,1|1:00,20,1|2:00,40,1")]
    [DataRow("Time,Q,T|,Inlet flow,Basin|,m3/h,degC|0:00,10,1|1:00,20,1|2:00,40,1")]
    [DataRow("Time,Q,T|,m3/h,degC|Time stamp,Inlet flow,Basin|0:00,10,1|1:00,20,1|2:00,40,1")]
    [DataRow("Name,Q,T|Unit,m3/h,degC|Timestamp,Value,Value|0:00,10,1|1:00,20,1|2:00,40,1")]
    [DataRow(",Inlet flow,Basin|Time,Q,T|local time,m3/h,degC|0:00,10,1|1:00,20,1|2:00,40,1")]
    [DataRow("time,Q|date time,m3/h|0:00,10|1:00,20|2:00,40")]
    [DataRow("TOA5,Weir,CR300,7,Std.10,CPU:a,1,T|TIMESTAMP,RECORD,Low,Q|TS,RN,Volts,m3/h|,,Min,Avg|2024-03-20 08:00:00,7,1,10|2024-03-20 09:00:00,8,1,20|2024-03-20 10:00:00,9,1,40")]
    [DataRow("Serial,Model|12345,X1|Time,Q [m3/h]|0:00,10|1:00,20|2:00,40")]
    [DataRow("Site,North|Start,2024-03-20 08:00|End,2024-03-20 10:00|Tag,Time,Q [m3/h]|F,2024-03-20 08:00,10|F,2024-03-20 09:00,20|F,2024-03-20 10:00,40")]
    [DataRow("Logger,7|Time zone,UTC|Date,Monday|x [h],Q [m3/h]|0,10|1,20|2,40")]
    [DataRow("Time step [s],auto|hours,Q [m3/h]|0,10|1,20|2,40")]
    [DataRow("Tagname;Q;T|Description;Inlet flow;Basin|Engineering unit;m3/h;degC|Time;;|0:00;10;1|1:00;20;1|2:00;40;1")]
    [DataRow("x,Q|local,m3/h|0:00,10|* restarted|1:00,20|2:00,40")]
    [DataRow("# Station 7, weir|# time,Q|# h,m3/h|0,10|# cleaned, 5 min|1,20|2,40")]
    [DataRow("; exported, by hand|time [h],Q [m3/h]|// first, second|0,10|1,20|2,40")]
    public void AHeaderBlockGivesNamesAndUnits(string table) => IsReadQuietly(table);

    [TestMethod]
    public void AColumnAnswersToItsDescriptionToo() =>
        IsReadQuietly("Tag,FI101|Description,Inlet flow|Units,m3/h|0:00,10|1:00,20|2:00,40", output: "d.Inlet_flow in m3/h");

    [TestMethod]
    [DataRow("Time,Tag,Q [m3/h]|0:00,A,1|0:00,B,10|1:00,A,1|1:00,B,20|2:00,A,1|2:00,B,40", "where: {Tag: B}")]
    [DataRow("Tag,Time,Q,Unit|A,0:00,1,bar|A,2:00,1,bar|B,0:00,10,m3/h|B,1:00,20,m3/h|B,2:00,40,m3/h", "where: {tag: b}")]
    [DataRow("Time,Q [m3/h],Quality|0:00,10,Good|0:30,0,Bad|1:00,20,Good|2:00,40,Good", "where: {Quality: Good}")]
    [DataRow("Time,Q [m3/h],Flag|0:00,10,|0:30,0,Bad|1:00,20,|2:00,40,", "where: {Flag: ''}")]
    [DataRow("Start,End,Q [m3/h]|0:00,1:00,10|0:10,2:00,20|0:20,3:00,40", "time: End")]
    [DataRow("No,Q [m3/h]|0,10|1,20|2,40", "time: No, columns: {No: h}")]
    [DataRow("n,Time,Q [m3/h]|1,0:00,10|2,1:00,20|3,2:00,40", "columns: {n: h}")]
    [DataRow("Date,HE,Q [m3/h]|2024-03-20,1,10|2024-03-20,2,20|2024-03-20,3,40", "time: [Date, HE], columns: {HE: h}")]
    [DataRow("Record,Stamp,Q [m3/h]|1,0:00,10|5,1:00,20|6,2:00,40", "columns: {time: h}")]
    [DataRow("t [h],Q [m3/h]|0,10|0.5,Bad Input|1,20|1.5,-999.00|2,40", "marks: {bad input: gap, -999: gap}")]
    [DataRow("t [h];Q [m3/h]|0;<20,0|1;20|2;> 40", "marks: {'<': half, '>': limit}")]
    [DataRow("t [h],Q [m3/h]|0,n.d.|1,20|2,40", "marks: {n.d.: 10}")]
    [DataRow("t [h],Q [mg N/L]|0,10|1,20|2,40", "columns: {Q: m3/h}")]
    public void AKeySettlesWhatTheFileLeavesOpen(string table, string keys) => IsReadQuietly(table, keys);

    [TestMethod]
    [DataRow("time,Q [m3/h]|1710921600,10|1710925200,20|1710928800,40", "a Unix time: 2024-03-20 08:00:00 UTC")]
    [DataRow("t [d],Q [m3/h]|45371.3333333333,10|45371.375,20|45371.4166666667,40", "day number: 2024-03-20 08:00:00")]
    [DataRow("Start,End,Q [m3/h]|0:00,1:00,10|1:00,2:00,20|2:00,3:00,40", "'End' are ignored")]
    [DataRow("time,Q [m3/h],Cal date,x|2024-03-20 08:00,10,2020-01-01,1|2024-03-20 09:00,20,2020-01-01,1|2024-03-20 10:00,40,2021-01-01,1", "'Cal date' are ignored")]
    [DataRow("time,x,Sample time,Q [m3/h]|8:00,1,8:00,10|8:10,1,9:00,20|8:20,1,10:00,40", "after 'Sample time' take their times")]
    [DataRow("Time,Q [m3/h],Status|0:00,10,OK|1:00,20,Bad|2:00,40,OK", "where: {Status: \"OK\"}")]
    [DataRow("Tag,Q,T|Unit,m3/h,K|Span,100,50|0:00,10,1|1:00,20,1|2:00,40,1", "'Span' has no time")]
    [DataRow("Time,Site,Q [m3/h]|0:00,North,10|1:00,South,20|2:00,North,40", "North, South")]
    [DataRow("Scan,x [h],Q [m3/h]|1,0,10|2,1,20|3,2,40", "only column in a unit of time")]
    public void WhatIsGuessedOrIgnoredGetsAWarning(string table, string words) =>
        Read(table).Has("q", [10, 15, 20, 30, 40], 1e-9).Warns(words);

    [TestMethod]
    [DataRow("time,Q [m3/h]|2024-03-31 00:00,1|2024-03-31 01:00,1|2024-03-31 03:00,1", "clocks went forward")]
    [DataRow("t [h],Q [m3/h]|0,1|1,9999|2,1", "9999 is read as a value")]
    [DataRow("t [h],Q [m3/h]|0,50|1,-99.9|2,60", "-99.9 is read as a value")]
    [DataRow("t [h],Q [m3/h]|0,1|1,-6999|2,1", "-6999 is read as a value")]
    [DataRow("t [min],Q [m3/h]|0,1|1,1|2,1|3,|120,1", "118 times its usual interval")]
    [DataRow("t [h],Q [m3/h]|0,1|1,1|2,", "ends at t = 1 h")]
    [DataRow("t [h],Q [m3/h]|0.5,1|2,1", "begins at t = 0.5 h")]
    public void DoubtfulDataGetAWarning(string table, string words) => Read(table).Warns(words);

    [TestMethod]
    [DataRow("t [h],Q [m3/h]|0,998.2|1,999.9|2,1000", "")]
    [DataRow("t [h],Q [m3/h],Pump|0,1,off|1,1,off|1,2,on|2,2,on", "")]
    [DataRow("Date,Hours,Q [m3/h]|2024-03-20,7,1|2024-03-21,30,1", "")]
    [DataRow("t [h],Q [m3/h]|0,1|1,1", "hold: true")]
    [DataRow("t [h],Q [m3/h]|0,1|1,1", "repeat: 1 h")]
    public void SoundDataGetNone(string table, string keys) => Assert.IsEmpty(Read(table, keys).Warnings);

    [TestMethod]
    [DataRow("Q %", "%")]
    [DataRow("\"Q, %\"", "%")]
    [DataRow("Q wt%", "%")]
    [DataRow("Q ppm", "ppm")]
    public void AFractionNeedsNoBrackets(string heading, string unit) =>
        Read($"t [h],{heading}|0,10|1,20|2,40", output: $"d.Q in {unit}").Has("q", [10, 15, 20, 30, 40], 1e-9).Warns("are read in");

    [TestMethod]
    public void AMarkBelowAbsoluteZeroGetsAWarning() => Read("t [h],Q [degC]|0,9|1,-327.68|2,9", output: "d.Q").Warns("-327.68 is read");

    [TestMethod]
    [DataRow("Q m3/h", "Q_m3_h", "m3/h")]
    [DataRow("\"Level, mm\"", "Level_mm", "mm")]
    public void AUnitWithoutBracketsIsNotIgnoredInSilence(string heading, string name, string unit) =>
        Read($"t [h],{heading}|0,1|2,1", output: $"d.{name}").Warns($"'{unit}' is not read as the unit");

    [TestMethod]
    public void TextThatMayBeAUnitIsNotIgnoredInSilence() =>
        Read("t [h],Q|elapsed,per mille|0,1|2,1", output: "d.Q").Warns("'per mille' is not read as the unit");

    [TestMethod]
    [DataRow("Time,Tag,Q [m3/h]|0:00,A,1|0:00,B,9|1:00,A,1|1:00,B,9", "", "where: {Tag: \"A\"}")]
    [DataRow("Time,Which,Q [m3/h]|0:00,A,1|0:00,B,9|1:00,A,1|1:00,B,9", "", "where: {Which: \"A\"}")]
    [DataRow("Time,Tag,Q [m3/h]|0:00,A,1|1:00,A,1|0:00,B,9|1:00,B,9", "", "several tags")]
    [DataRow("Time,Tag,Q [m3/h]|0:00,FI1,1|0:01,FI2,9|1:00,FI1,1|1:01,FI2,9", "", "several tags")]
    [DataRow("Time,Q [m3/h]|0:00,1|0:00,9|1:00,1|1:00,9|2:00,1|2:00,9", "", "Every time comes twice")]
    [DataRow("Time,Tag,Q [m3/h]|0:00,FI101,1", "where: {Tag: FI110}", "Did you mean 'FI101'?")]
    [DataRow("No.,Q [m3/h]|1,10|2,20", "columns: {time: h}", "numbers the rows")]
    [DataRow("time,Q [m3/h]|23:50,1|00:10,2", "", "backwards")]
    [DataRow("time,Q [m3/h]|2024-03-20 08:00 ABC,1|2024-03-20 09:00 XYZ,2", "", "not known")]
    [DataRow("t [h],A,t [h],Q [m3/h]|0,1,0,1|1,1,,2", "", "has no time")]
    [DataRow("time,Q [m3/h]|week 12 of 2024,1", "", "nor a timestamp")]
    [DataRow("t [h],Q [m3/h]|0,Bad Input", "", "marks: {\"Bad Input\": gap}")]
    [DataRow("t [h],Q [m3/h]|0,<0.05", "", "half")]
    [DataRow("t [h],Q [m3/h]|0,1", "marks: {'>': half}", "gap or limit")]
    [DataRow("t [h],Q [mg N/L]|0,1", "", "mass of N")]
    [DataRow("t [h],Q [uS/cm]|0,1", "", "siemens")]
    [DataRow("t [h],Q,Unit|0,1,m3/h|1,1,L/s", "", "differ in 'Unit'")]
    [DataRow("t [h],x,Q [m3/h]|0,1,1", "time: [t, x]", "adds nothing")]
    [DataRow("t [h],Q [m3/h]|0,1", "encoding: klingon", "no encoding")]
    public void WhatCouldMeanTwoThingsIsRefused(string table, string keys, string words) =>
        Assert.Contains(words, Assert.ThrowsExactly<FlowsheetException>(() => Read(table, keys)).Message);

    [TestMethod]
    [DataRow(932, "shift_jis", "流量")]
    [DataRow(936, "GBK", "流量")]
    [DataRow(1251, "cp1251", "Расход")]
    [DataRow(1250, "1250", "Przepływ")]
    public void AnotherCodePageIsReadOnceItIsNamed(int codePage, string name, string column)
    {
        using var folder = new Workspace();
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage);
        File.WriteAllBytes(folder["d.csv"], encoding.GetBytes($"t [h],{column} [m3/h]\n0,10\n2,30\n"));
        Plant Load(string keys) => Plant.Load(folder.Write(Flowsheet(keys, $"d.{column} in m3/h")));

        Assert.Contains("encoding: ", Assert.ThrowsExactly<FlowsheetException>(() => Load("")).Message);
        Assert.IsEmpty(Load($"encoding: {name}").Run().Has("q", [10, 15, 20, 25, 30], 1e-9).Warnings);
    }
}
