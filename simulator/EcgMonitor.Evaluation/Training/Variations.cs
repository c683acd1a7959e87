using EcgMonitor.Analysis;
using EcgMonitor.Evaluation.Beats;
using EcgMonitor.Records;

namespace EcgMonitor.Evaluation.Training;

/// <summary>
/// Seeded alterations of a record that show the forests what the databases are short of. Their lengths, ranges and weights
/// are empirical: more of one kind helps that case, and costs accuracy on unaltered records. Bare durations are in frames.
/// </summary>
internal sealed partial class Variations(IReadOnlyList<MemoryEcg> noises, int seed)
{
    private const int Second = Timing.FramesPerSecond;

    private readonly Random _random = new(seed);

    public IEnumerable<LabelledSignal> Of(LabelledSignal record)
    {
        yield return OneLead(Piece(record, 300), 0) with { Weight = 0.5f };
        yield return OneLead(Piece(record, 150), 1) with { Weight = 0.3f };
        for (int i = 0; i < 6; i++)
        {
            // Electrode motion is the first noise, and the one that most resembles beats.
            yield return Noisy(SomeLeads(Piece(record, 100)), noises[i < 4 ? 0 : _random.Next(noises.Count)]) with { Weight = 0.25f };
            yield return SomeLeads(Piece(record, 15)) with { Weight = 0.5f };
        }

        yield return AtSpeed(SomeLeads(Piece(record, 120)), Between(1.2, 1.6)) with { Weight = 0.3f };
        yield return Crowded(SomeLeads(Piece(record, 90))) with { Weight = 0.3f };
        for (int i = 0; i < 3; i++)
        {
            yield return VentricularRuns(SomeLeads(Piece(record, 400))) with { Weight = 0.2f };
        }

        yield return BundleBranchBlock(SomeLeads(Piece(record, 120))) with { Weight = 0.2f };
        yield return GainSteps(SomeLeads(Piece(record, 90))) with { Weight = 0.3f };
        yield return TallT(SomeLeads(Piece(record, 25)), 0.2) with { Weight = 0.4f };
        yield return TallT(AtSpeed(SomeLeads(Piece(record, 25)), Between(0.75, 1)), 0.28) with { Weight = 0.4f };
        yield return Artefacts(_random.Next(2) == 0 ? OneLead(Piece(record, 40), 0) : Piece(record, 40)) with { Weight = 0.4f };
        yield return Dropouts(Piece(record, 60)) with { Weight = 0.2f };
        yield return Standstill(SomeLeads(Piece(record, 60))) with { Weight = 0.3f };
    }

    private static LabelledSignal OneLead(LabelledSignal signal, int lead) => signal with { Leads = [signal.Leads[lead % signal.Leads.Length]] };

    private static LabelledSignal Copy(LabelledSignal signal) => signal with { Leads = [.. signal.Leads.Select(lead => lead.ToArray())] };

    private static LabelledSignal AtSpeed(LabelledSignal signal, double speed) => signal with
    {
        Leads = LabelledSignal.AtChipRate(signal.ToEcg() with { SampleRateHz = Second * speed }),
        Reference = [.. signal.Reference.Select(mark => mark with { Sample = (long)(mark.Sample / speed) })],
    };

    private static float QrsSize(LabelledSignal signal, float[] lead)
    {
        float[] sizes = [.. signal.Beats.Where(beat => beat.Sample >= 15 && beat.Sample + 15 < lead.Length)
            .Select(beat => lead[(int)(beat.Sample - 15)..(int)(beat.Sample + 15)]).Select(qrs => qrs.Max() - qrs.Min()).Where(float.IsFinite).Order()];
        return sizes.Length == 0 ? 0 : sizes[sizes.Length / 2];
    }

    private double Between(double low, double high) => low + ((high - low) * _random.NextDouble());

    private LabelledSignal Piece(LabelledSignal record, int seconds)
    {
        int frames = Math.Min(seconds * Second, record.Frames);
        return record.Slice(_random.Next(record.Frames - frames + 1), frames);
    }

    private LabelledSignal SomeLeads(LabelledSignal signal) => _random.Next(4) == 0 ? OneLead(signal, 0) : signal;

    // The noise runs backwards, so the noise stress test never meets a waveform that was trained on.
    private LabelledSignal Noisy(LabelledSignal signal, MemoryEcg noise)
    {
        LabelledSignal noisy = Copy(signal);
        double snrDb = Between(2, 14);
        int from = _random.Next(4) == 0 ? 0 : 20 * Second, to = signal.Frames - (10 * Second);
        int start = _random.Next(signal.Frames, noise.Length), channel = _random.Next(2);
        foreach (float[] lead in noisy.Leads)
        {
            float[] samples = noise.Leads[channel % noise.Leads.Length];
            channel++;
            double gain = QrsSize(signal, lead) / Math.Sqrt(8) * Math.Pow(10, -(snrDb + Between(-3, 3)) / 20);
            for (int i = from; i < lead.Length; i++)
            {
                lead[i] += (float)(gain * (samples[start - Math.Min(i, to)] - samples[start - from]));
            }
        }

        return noisy;
    }

    // Stretches of conducted beats gain a late, broad deflection and an opposite T wave. Their timing and P waves stay.
    private LabelledSignal BundleBranchBlock(LabelledSignal signal)
    {
        LabelledSignal blocked = Copy(signal);
        int period = _random.Next(10, 80), start = _random.Next(-3, 5), width = _random.Next(18, 30);
        Annotation[] beats = [.. signal.Beats.Where((beat, i) => i > 20 && i % period < period / 2
            && BeatCodes.ClassOf(beat.Code) == BeatClass.N && beat.Sample + 100 < signal.Frames)];
        foreach (float[] lead in blocked.Leads)
        {
            double height = QrsSize(signal, lead) * Between(0.2, 1.3) * ((2 * _random.Next(2)) - 1);
            foreach (Annotation beat in beats)
            {
                AddHump(lead, (int)beat.Sample + start, width, height, 1.5);
                AddHump(lead, (int)beat.Sample + 35, 50, -height / 5, 2);
            }
        }

        return blocked;
    }

    private static void AddHump(float[] lead, int start, int frames, double height, double roundness)
    {
        for (int i = 1; i < frames; i++)
        {
            lead[start + i] += (float)(height * Math.Pow(Math.Sin(Math.PI * i / frames), roundness));
        }
    }

    // The size changes halfway between two beats: now and then, or for one stretch at every beat.
    private LabelledSignal GainSteps(LabelledSignal signal)
    {
        LabelledSignal scaled = Copy(signal);
        long[] beats = [.. signal.Beats.Select(beat => beat.Sample)];
        int alternatingFrom = _random.Next(beats.Length * 2);
        foreach ((float[] lead, float[] original) in scaled.Leads.Zip(signal.Leads))
        {
            var random = new Random(_random.Next(2) + seed);
            double gain = 1, level = 1;
            for (int b = 0; b + 2 < beats.Length; b++)
            {
                level = b % 25 == 24 ? Math.Pow(3.5, (1.3 * random.NextDouble()) - 1) : level;
                gain = level * (b >= alternatingFrom && b < alternatingFrom + 30 && b % 2 == 0 ? 0.45 : 1);
                int end = b + 3 < beats.Length ? (int)((beats[b + 1] + (2 * beats[b + 2])) / 3) : lead.Length;
                for (int i = Math.Max(1, (int)((beats[b] + (2 * beats[b + 1])) / 3)); i < end; i++)
                {
                    lead[i] = (float)(lead[i - 1] + (gain * (original[i] - original[i - 1])));
                }
            }
        }

        return scaled;
    }

    private LabelledSignal TallT(LabelledSignal signal, double latestSeconds)
    {
        LabelledSignal tall = Copy(signal);

        // A later T wave is also a broader one.
        int width = (int)(Between(latestSeconds - 0.04, latestSeconds + 0.08) * Second), start = (int)(Between(latestSeconds - 0.12, latestSeconds) * Second);
        double roundness = Between(1, 2.5);
        foreach (float[] lead in tall.Leads)
        {
            double height = QrsSize(signal, lead) * Between(0.6, 1.6) * ((2 * _random.Next(2)) - 1);
            foreach ((Annotation beat, Annotation next) in signal.Beats.Zip(signal.Beats.Skip(1)).Where(pair => pair.Second.Sample - pair.First.Sample > start + width + 15))
            {
                AddHump(lead, (int)beat.Sample + start, width, height, roundness);
            }
        }

        return tall;
    }

    // An electrode that is knocked now and then: a step that decays, a spike, or a short burst, on one lead or both.
    private LabelledSignal Artefacts(LabelledSignal signal)
    {
        LabelledSignal knocked = Copy(signal);
        for (int at = _random.Next(4 * Second); at + Second < signal.Frames; at += _random.Next(Second, 6 * Second))
        {
            int kind = _random.Next(3), spared = _random.Next(4);
            double rise = Math.Pow(12, _random.NextDouble()), fall = 5 * Math.Pow(60, _random.NextDouble());
            foreach (float[] lead in knocked.Leads.Where((_, index) => index != spared || knocked.Leads.Length == 1))
            {
                double height = QrsSize(signal, lead) * Math.Pow(8, Between(-0.5, 1.2)) * ((2 * _random.Next(2)) - 1), burst = 0;
                for (int i = 0; i < 5 * Second && at + i < lead.Length; i++)
                {
                    burst = (0.6 * burst) + Between(-0.5, 0.5);
                    lead[at + i] += (float)(height * kind switch
                    {
                        0 => (1 - Math.Exp(-i / rise)) * Math.Exp(-i / (fall + 20)),
                        1 => i < 2 ? 1 : 0,
                        _ => burst * Math.Exp(-i / (5 * rise)),
                    });
                }
            }
        }

        return knocked;
    }

    // One of two leads goes flat for some seconds, as when an amplifier saturates.
    private LabelledSignal Dropouts(LabelledSignal signal)
    {
        LabelledSignal dropped = Copy(signal);
        for (int at = 15 * Second; at + (12 * Second) < signal.Frames && signal.Leads.Length > 1; at += 15 * Second)
        {
            float[] lead = dropped.Leads[_random.Next(2)];
            int frames = _random.Next(2 * Second, 10 * Second);
            for (int i = 1; i < frames; i++)
            {
                lead[at + i] = float.Lerp(lead[at], lead[at + frames], (float)i / frames);
            }
        }

        return dropped;
    }
}
