using System.Runtime.Intrinsics;
using EcgMonitor.Analysis;

namespace EcgMonitor.Simulator;

/// <summary>A bell-shaped wave, timed from the middle of the QRS complex, with its own width before and after its peak.</summary>
internal readonly record struct Wave(double PeakSeconds, double RiseSeconds, double FallSeconds, Vector256<float> Microvolts)
{
    /// <summary>The share of the peak that is left at a time before or after it.</summary>
    public double Height(double afterPeakSeconds)
    {
        double widths = afterPeakSeconds / (afterPeakSeconds < 0 ? RiseSeconds : FallSeconds);
        return Math.Exp(-widths * widths / 2);
    }
}

/// <summary>Beats as sums of Gaussian waves. The sizes are those of a textbook adult; they come from no recording.</summary>
internal static class BeatShapes
{
    /// <summary>No wave starts earlier than this before its QRS complex.</summary>
    public const double LeadInSeconds = 0.3;

    private static readonly Vector256<float> P = Leads(70, 130, 40, 60, 65, 65, 60, 55);
    private static readonly Vector256<float> Septal = Leads(-70, -90, 230, 420, 280, 20, -110, -120);
    private static readonly Vector256<float> R = Leads(760, 1250, -120, 180, 750, 1500, 1480, 1150);
    private static readonly Vector256<float> S = Leads(-130, -230, -950, -1400, -950, -520, -290, -150);
    private static readonly Vector256<float> T = Leads(230, 320, -50, 480, 500, 440, 350, 260);
    private static readonly Vector256<float> Ventricular = Leads(650, -1500, 1450, 1300, 500, -900, -1350, -1200);
    private static readonly Vector256<float> VentricularLate = Leads(-250, -550, 650, 800, 650, -250, -550, -600);

    /// <summary>Each lead's share of the ST shift of an anterior injury.</summary>
    public static Vector256<float> Injury { get; } = Leads(0.25f, -0.3f, 0.6f, 1, 1, 0.8f, 0.5f, 0.25f);

    /// <summary>The direction of atrial activity, for fibrillation waves.</summary>
    public static Vector256<float> Atrial { get; } = Leads(0.3f, 0.7f, 1, 0.7f, 0.4f, 0.3f, 0.25f, 0.2f);

    /// <summary>Two directions between which ventricular fibrillation turns.</summary>
    public static (Vector256<float> First, Vector256<float> Second) Fibrillation { get; } =
        (Leads(0.5f, 1, -0.6f, -0.4f, 0.3f, 0.8f, 0.9f, 0.7f), Leads(-0.4f, 0.3f, 0.8f, 1.1f, 1, 0.5f, 0, -0.3f));

    /// <summary>A narrow beat. Its QT interval follows Fridericia's cube root of the interval before.</summary>
    public static IEnumerable<Wave> Conducted(double rrSeconds, double pWaveSize, double stMicrovolts)
    {
        double stretch = Math.Cbrt(Math.Clamp(rrSeconds, 0.2, 1.6));
        double tPeak = (0.32 * stretch) - 0.04;
        yield return new Wave(-0.165 * Math.Min(1, stretch + 0.1), 0.023, 0.02, P * (float)pWaveSize);
        yield return new Wave(-0.025, 0.007, 0.007, Septal);
        yield return new Wave(-0.002, 0.0105, 0.009, R);
        yield return new Wave(0.02, 0.01, 0.0095, S);
        yield return new Wave(tPeak, 0.058 * stretch, 0.036 * stretch, T);
        if (stMicrovolts != 0)
        {
            // Overlapping bells make a plateau from the J point to the T wave.
            const double Spacing = 0.03;
            const double Width = 0.018;
            for (double at = 0.04; at < tPeak + Spacing; at += Spacing)
            {
                yield return new Wave(at, Width, Width, Injury * (float)(stMicrovolts * Spacing / (Width * Math.Sqrt(2 * Math.PI))));
            }
        }
    }

    /// <summary>A wide beat with no P wave and a T wave that points the other way.</summary>
    public static IEnumerable<Wave> Ectopic(double rrSeconds)
    {
        double stretch = Math.Cbrt(Math.Clamp(rrSeconds, 0.2, 1));
        yield return new Wave(-0.008, 0.027, 0.022, Ventricular);
        yield return new Wave(0.034, 0.018, 0.018, VentricularLate);
        yield return new Wave(0.27 * stretch, 0.07 * stretch, 0.05 * stretch, (Ventricular + VentricularLate) * -0.26f);
    }

    /// <summary>Values in the order of a textbook, put in the order of <see cref="Lead"/>.</summary>
    public static Vector256<float> Leads(float i, float ii, float v1, float v2, float v3, float v4, float v5, float v6) => Vector256.Create(v6, i, ii, v2, v3, v4, v5, v1);
}
