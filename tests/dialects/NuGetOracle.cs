// Answers with NuGet's own code. Each line is "order" or "range", then two texts, with tabs between them.
using System;
using NuGet.Versioning;

for (string line; (line = Console.ReadLine()) != null;) {
    var fields = line.Split('\t');
    if (!NuGetVersion.TryParse(fields[2], out var right))
        Console.WriteLine("invalid");
    else if (fields[0] == "order" && NuGetVersion.TryParse(fields[1], out var left))
        Console.WriteLine("{0} {1}", Math.Sign(left.CompareTo(right)), left.ToNormalizedString());
    else if (fields[0] == "range" && VersionRange.TryParse(fields[1], out var range))
        Console.WriteLine(range.Satisfies(right));
    else
        Console.WriteLine("invalid");
}
