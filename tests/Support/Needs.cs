using System.Diagnostics;

namespace DigitalRock.Testing;

/// <summary>What some tests need beyond the SDK. Where it is missing they skip, with the reason.</summary>
internal static class Needs
{
    public static string Repository { get; } = FindRepository();

    /// <summary>The path of a file or folder under <c>../shared/data</c>.</summary>
    public static string Data(string relative)
    {
        string path = Path.GetFullPath(Path.Combine(Repository, "..", "shared", "data", relative));
        Assert.SkipUnless(Path.Exists(path), $"needs ../shared/data/{relative}");
        return path;
    }

    /// <summary>The path of a program on the PATH.</summary>
    public static string Program(string name)
    {
        string path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"needs the program {name}");
        return path;
    }

    /// <summary>The path of a script in <c>scripts/</c> that downloads packages, and so waits to be allowed.</summary>
    public static string Script(string name)
    {
        Assert.SkipUnless(Environment.GetEnvironmentVariable("DIGITALROCK_SYSTEM_TESTS") == "1",
            $"needs DIGITALROCK_SYSTEM_TESTS=1, which lets scripts/{name} install packages");
        return Path.Combine(Repository, "scripts", name);
    }

    /// <summary>Runs a script in the system's Python, which must have the given modules, and returns what it printed.</summary>
    public static string Python(string modules, string script, params string[] arguments)
    {
        const string python = "/usr/bin/python3";
        const int missingModule = 77;
        Assert.SkipUnless(File.Exists(python), "needs the system's Python");
        var run = Run(python, ["-c", $"import sys\ntry: import {modules}\nexcept ImportError: sys.exit({missingModule})\n{script}", .. arguments]);
        Assert.SkipWhen(run.ExitCode == missingModule, $"needs the Python modules {modules}");
        Assert.True(run.ExitCode == 0, run.Error);
        return run.Output;
    }

    /// <summary>Builds a shared library from a C++ file under <c>tests/</c>.</summary>
    public static void Library(string source, string library, params string[] options)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "needs Linux");
        var build = Run(Program("g++"), ["-std=c++17", "-shared", "-fPIC", Path.Combine(Repository, "tests", source), "-o", library, .. options]);
        Assert.True(build.ExitCode == 0, build.Error);
    }

    public static (int ExitCode, string Output, string Error) Run(string program, IEnumerable<string> arguments, string folder = "")
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        var error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, output, error.Result);
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "DigitalRock.sln")))
            folder = folder.Parent;
        return folder.FullName;
    }
}
