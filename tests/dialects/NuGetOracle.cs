// Answers with NuGet's own code. Each line is "order" or "range", then two texts, with tabs between them.
using System;
using System.Reflection;

static class NuGetOracle {
    static object Parse(Type type, string text) {
        try {
            return type.GetMethod("Parse", new[] { typeof(string) }).Invoke(null, new object[] { text });
        } catch (TargetInvocationException) {
            return null;
        }
    }

    static void Main(string[] arguments) {
        var nuget = Assembly.LoadFrom(arguments[0]);
        Type version = nuget.GetType("NuGet.Versioning.NuGetVersion", true);
        Type range = nuget.GetType("NuGet.Versioning.VersionRange", true);
        for (string line; (line = Console.ReadLine()) != null;) {
            var fields = line.Split('\t');
            object left = Parse(fields[0] == "order" ? version : range, fields[1]), right = Parse(version, fields[2]);
            if (left == null || right == null)
                Console.WriteLine("invalid");
            else if (fields[0] == "order")
                Console.WriteLine("{0} {1}", Math.Sign(((IComparable)left).CompareTo(right)),
                    version.GetMethod("ToNormalizedString").Invoke(left, null));
            else
                Console.WriteLine(range.GetMethod("Satisfies", new[] { version }).Invoke(left, new[] { right }));
        }
    }
}
