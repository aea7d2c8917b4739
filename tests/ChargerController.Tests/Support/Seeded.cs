using CsCheck;

namespace ChargerController.Tests.Support;

internal static class Seeded
{
    /// <summary>
    /// Checks a property on the same generated values in every run. CsCheck's own seed fixes only the first of them.
    /// </summary>
    public static void Holds<T>(this Gen<T> values, Func<T, bool> property, int count = 5000)
    {
        var random = new PCG(stream: 1, seed: 20260101);
        for (var i = 0; i < count; i++)
        {
            var value = values.Generate(random, null, out _);
            if (!property(value))
            {
                Assert.Fail($"The property fails for {Check.Print(value)}");
            }
        }
    }
}
