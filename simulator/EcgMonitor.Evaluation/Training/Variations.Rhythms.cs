using EcgMonitor.Evaluation.Beats;
using EcgMonitor.Records;

namespace EcgMonitor.Evaluation.Training;

// The variations that change which beats there are, and when.
internal sealed partial class Variations
{
    // A tachycardia with the record's own complexes: after the first third, each beat keeps only the part around its QRS.
    private LabelledSignal Crowded(LabelledSignal signal)
    {
        int rr = (int)(Between(0.2, 0.5) * Second), before = rr / 3, kept = _random.Next(3) == 0 ? before : signal.Frames / 3;
        Annotation[] beats = [.. signal.Beats.Where(beat => beat.Sample > kept + before && beat.Sample + rr < signal.Frames && BeatCodes.ClassOf(beat.Code) == BeatClass.N)];
        float[] Splice(float[] lead)
        {
            List<float> spliced = [.. lead[..kept]];
            foreach (Annotation beat in beats)
            {
                float[] piece = lead[(int)(beat.Sample - before)..(int)(beat.Sample - before + rr)];
                float level = spliced[^1];
                spliced.AddRange(piece.Select((value, i) => value - float.Lerp(piece[0], piece[^1], (float)i / (rr - 1)) + level));
            }

            return [.. spliced];
        }

        return signal with
        {
            Leads = [.. signal.Leads.Select(Splice)],
            Reference = [.. signal.Reference.Where(mark => mark.Sample < kept), .. beats.Select((beat, i) => beat with { Sample = kept + (i * rr) + before })],
        };
    }

    // Sustained ventricular rhythm, from 75 to 250 a minute, made of the record's own ventricular beats of one shape.
    private LabelledSignal VentricularRuns(LabelledSignal signal)
    {
        Annotation[] beats = [.. signal.Beats];
        Annotation[] ventricular = [.. beats.Zip(beats.Skip(1)).Where(pair => pair.First.Code == AnnotationCode.Pvc && pair.First.Sample > 30
            && pair.Second.Sample - pair.First.Sample > 130).Select(pair => pair.First)];
        Annotation[] late = [.. beats.Where(beat => beat.Sample > 25 * Second)];
        if (ventricular.Length == 0 || late.Length < 60)
        {
            return signal.Slice(0, Second);
        }

        const int Before = 25, Length = 115;
        int rr = (int)(Second * 0.24 * Math.Pow(3.3, _random.NextDouble())), count = _random.Next(4, 25), resume = (int)late[10].Sample - 70;
        int source = (int)ventricular[_random.Next(ventricular.Length)].Sample - Before, cut = (int)late[0].Sample + 75;
        int first = cut + Math.Max(Before, Math.Min(rr, (int)(0.75 * (late[1].Sample - late[0].Sample))) - 75), end = first + (count * rr) + Length;
        int[] places = [.. Enumerable.Range(0, count).Select(i => first + (i * rr) + _random.Next(rr / 12))];
        double wander = _random.NextDouble(), size = Between(0.6, 1.6);
        float[] Splice(float[] lead)
        {
            float[] run = [.. Enumerable.Range(0, end - cut).Select(i => float.Lerp(lead[cut], lead[resume], (float)i / (end - cut)) + (float)Between(-15, 15))];
            foreach (int place in places)
            {
                double gain = size + (0.15 * Math.Sin((place / 300.0) + wander)) + Between(-0.05, 0.05);
                for (int i = 0; i < Length; i++)
                {
                    run[place - Before - cut + i] += (float)(gain * (lead[source + i] - float.Lerp(lead[source], lead[source + Length], (float)i / Length)));
                }
            }

            return [.. lead[..cut], .. run, .. lead[resume..Math.Min(lead.Length, resume + (10 * Second))]];
        }

        return signal with
        {
            Leads = [.. signal.Leads.Select(Splice)],
            Reference =
            [
                .. signal.Reference.Where(mark => mark.Sample < cut),
                .. places.Select(place => new Annotation(place, AnnotationCode.Pvc)),
                .. late.Skip(10).Select(beat => beat with { Sample = beat.Sample - resume + end }),
            ],
        };
    }

    // Heart block: for a while the P waves stay, and most or all of what follows them goes.
    private LabelledSignal Standstill(LabelledSignal signal)
    {
        LabelledSignal blocked = Copy(signal);
        Annotation[] beats = [.. signal.Beats];
        int conducted = _random.Next(2) == 0 ? int.MaxValue : _random.Next(2, 5);
        HashSet<long> dropped = [];
        for (int b = beats.Length / 2; b + 8 < beats.Length; b++)
        {
            int from = (int)beats[b].Sample - 20, to = (int)Math.Max(beats[b + 1].Sample - 65, (beats[b].Sample + beats[b + 1].Sample) / 2);
            if (b % conducted != 0 && from >= 0)
            {
                dropped.Add(beats[b].Sample);
                foreach (float[] lead in blocked.Leads)
                {
                    for (int i = from; i < to; i++)
                    {
                        lead[i] = float.Lerp(lead[from], lead[to], (float)(i - from) / (to - from));
                    }
                }
            }
        }

        return blocked with { Reference = [.. signal.Reference.Where(mark => !dropped.Contains(mark.Sample))] };
    }
}
