# The .NET SDK reads what a release wrote, and its NuGet and MSBuild judge order, ranges and conditions.
conda_install dotnet "dotnet-sdk=10"
