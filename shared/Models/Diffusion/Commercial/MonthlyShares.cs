using System.Numerics;
using System.Runtime.InteropServices;
using PvPipeline.Models.Numerics;

namespace PvPipeline.Models.Diffusion.Commercial;

/// <summary>
/// Wang, Yu and Johnson (2017), Eqs. 15 and 16: F(t) - F(t - 1), where F = (1 - e^(-bX)) / (1 + a e^(-bX)) and X(t) = t
/// + βΦ(t - d).
/// The parameters are ln a, b and, unless the form is plain Bass, β and d. The curve is smoothed just as the data is,
/// so the window biases no parameter.
/// </summary>
/// <param name="Pool">M(t) over M at the origin, for each month.</param>
internal readonly record struct MonthlyShares(double[] Pool, NetPrice Price, int Window) : IResiduals
{
    public int Count => Pool.Length;

    /// <summary>A centred moving average, over fewer months at either end.</summary>
    /// <param name="transposed">Applies the transpose of that linear map instead.</param>
    public static void Smooth(Span<double> values, int window, bool transposed = false)
    {
        var n = values.Length;
        var half = window / 2;
        using var scratch = new Scratch((2 * n) + window + (2 * Vector<double>.Count));
        var padded = scratch.Take(n + window + Vector<double>.Count);
        var sums = scratch.Take(n + Vector<double>.Count);
        padded.Clear();
        values.CopyTo(padded[half..]);
        if (transposed)
        {
            DivideByWidths(padded.Slice(half, n), half);
        }

        // Several months' windows are summed at once.
        for (var i = 0; i < n; i += Vector<double>.Count)
        {
            var sum = Vector<double>.Zero;
            for (var lag = 0; lag < window; lag++)
            {
                sum += new Vector<double>(padded[(i + lag)..]);
            }

            sum.CopyTo(sums[i..]);
        }

        sums[..n].CopyTo(values);
        if (!transposed)
        {
            DivideByWidths(values, half);
        }
    }

    public void Evaluate(ReadOnlySpan<double> x, Span<double> residuals, Span<double> jacobian)
    {
        var a = Math.Exp(x[0]);
        var b = x[1];
        var beta = x.Length > 2 ? x[2] : 0;
        var delay = x.Length > 2 ? x[3] : 0;
        double before = 0,
            beforeA = 0,
            beforeB = 0,
            beforeBeta = 0,
            beforeDelay = 0;
        for (var i = 0; i < Count; i++)
        {
            var (phi, slope) = Price.At(i + 1 - delay);
            var effort = i + 1 + (beta * phi);
            var decay = Math.Exp(-b * effort);
            var inverse = 1 / (1 + (a * decay));
            var f = (1 - decay) * inverse;
            var byExponent = (1 + a) * decay * inverse * inverse;
            var byA = -f * a * decay * inverse;
            var byB = byExponent * effort;
            var byBeta = byExponent * b * phi;
            var byDelay = -byExponent * b * beta * slope;
            residuals[i] = Pool[i] * (f - before);
            jacobian[i] = Pool[i] * (byA - beforeA);
            jacobian[Count + i] = Pool[i] * (byB - beforeB);
            if (x.Length > 2)
            {
                jacobian[(2 * Count) + i] = Pool[i] * (byBeta - beforeBeta);
                jacobian[(3 * Count) + i] = Pool[i] * (byDelay - beforeDelay);
            }

            before = f;
            beforeA = byA;
            beforeB = byB;
            beforeBeta = byBeta;
            beforeDelay = byDelay;
        }

        for (var j = -1; Window > 1 && j < x.Length; j++)
        {
            Smooth(j < 0 ? residuals : jacobian.Slice(j * Count, Count), Window);
        }
    }

    private static void DivideByWidths(Span<double> values, int half)
    {
        // Away from the ends, every window is whole.
        var first = Math.Min(half, values.Length);
        var middle = MemoryMarshal.Cast<double, Vector<double>>(values[first..Math.Max(first, values.Length - half)]);
        foreach (ref var months in middle)
        {
            months /= (2 * half) + 1;
        }

        DivideOneByOne(values, 0, first, half);
        DivideOneByOne(values, first + (middle.Length * Vector<double>.Count), values.Length, half);
    }

    private static void DivideOneByOne(Span<double> values, int from, int to, int half)
    {
        for (var i = from; i < to; i++)
        {
            values[i] /= Math.Min(values.Length - 1, i + half) - Math.Max(0, i - half) + 1;
        }
    }
}
