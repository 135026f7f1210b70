using System.Runtime.InteropServices;

namespace MstReopt.Core.Collections;

/// <summary>
/// Asks Linux to back a large array with 2 MiB pages, and to map it ahead of its use. The runtime does neither, and a
/// build then spends more time in page faults than in algorithms. These are hints: a refusal changes nothing.
/// </summary>
internal static partial class PageAdvice
{
    private const nuint SmallPage = 4 << 10;
    private const nuint HugePage = 2 << 20;
    private const int SmallestArray = 128 << 10;
    private const int UseHugePages = 14;
    private const int PopulateForWriting = 23;

    public static unsafe T[] Advised<T>(T[] array)
        where T : unmanaged
    {
        if (OperatingSystem.IsLinux() && array.Bytes() >= SmallestArray)
        {
            fixed (T* first = array)
            {
                nuint start = (nuint)first, end = (nuint)(first + array.Length);
                Advise(start, end, HugePage, UseHugePages);

                // Each call holds the process's memory map, and any other thread that needs it waits.
                for (var piece = start & ~(HugePage - 1); piece < end; piece += HugePage)
                {
                    Advise(Math.Max(piece, start), Math.Min(piece + HugePage, end), SmallPage, PopulateForWriting);
                }
            }
        }

        return array;
    }

    /// <summary>Advises on the whole pages within a range.</summary>
    private static void Advise(nuint start, nuint end, nuint pageSize, int advice)
    {
        (start, end) = ((start + pageSize - 1) & ~(pageSize - 1), end & ~(pageSize - 1));
        if (start < end)
        {
            _ = Madvise(start, end - start, advice);
        }
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial int Madvise(nuint address, nuint length, int advice);
}
