namespace EcgMonitor.Analysis.Leads
{
    /// <summary>
    /// What is known of the patient on every lead, analysed or not: the normal beat, and so the size and steepness of the QRS
    /// and the P wave. It outlives gaps, lead changes and relearning. Normal beats keep it up to date, one lead at a time.
    /// </summary>
    internal sealed class NormalBeats
    {
        /// <summary>Once every lead is known, one beat in so many is read: all eight leads in under half a minute at rest.</summary>
        private const int BeatsBetweenReadings = 4;

        /// <summary>Above 100 bpm the beats need the slices more.</summary>
        private const int FramesBetweenReadings = 600 / Timing.MsPerFrame;

        /// <summary>The reading must begin this long before the history loses the beat's start.</summary>
        private const int SpareFrames = 16;

        /// <summary>Two beats agree if their differences sum to under this share of their sizes. Empirical: breathing stays under it, and a change of shape does not.</summary>
        private const int AgreementPercent = 35;

        /// <summary>A lead this small has no shape to agree on, and is known to be flat.</summary>
        private const int FlatMicrovolts = 10;

        /// <summary>A known beat gives way after so many in a row that disagree, so that one burst of noise changes nothing.</summary>
        private const int DisagreementsToReplace = 2;

        /// <summary>A lead gets so many beats in a row to agree on, and then the next has its turn.</summary>
        private const int MostTries = 3;

        /// <summary>What fits in a slice.</summary>
        private const int SamplesPerSlice = 36;

        /// <summary>Set while <see cref="Step"/> has work to do.</summary>
        public bool Busy;

        private readonly NormalBeat[] _beats = new NormalBeat[FrameHistory.Leads];
        private readonly BeatReader _reader;
        private Stage _stage;
        private Lead _lead;
        private int _rank, _tries, _beatsToWait, _lastReadFrame;
        private int _index, _difference, _size;

        /// <summary>A mask of the leads that hold a beat, known or not.</summary>
        private int _heldLeads;

        public NormalBeats(FrameHistory history)
        {
            _reader = new BeatReader(history);
            for (int lead = 0; lead < FrameHistory.Leads; lead++)
            {
                _beats[lead] = new NormalBeat();
            }
        }

        private enum Stage
        {
            Read,
            Compare,
            Average,
            Measure,
        }

        /// <summary>A mask of the leads whose normal beat is known.</summary>
        public int KnownLeads { get; private set; }

        /// <summary>The normal beat on a lead, or null while it is not known.</summary>
        public NormalBeat? On(Lead lead) => lead != Lead.None && ((KnownLeads >> (int)lead) & 1) != 0 ? _beats[(int)lead] : null;

        public int StepMicrovolts(Lead lead) => On(lead) is { } beat ? beat.StepMicrovolts : 0;

        public int PWaveMicrovolts(Lead lead) => On(lead) is { } beat ? beat.PWaveMicrovolts : 0;

        public void NewPatient(int frame)
        {
            _lastReadFrame = frame - FramesBetweenReadings;
            Busy = false;
            KnownLeads = 0;
            _heldLeads = 0;
            _rank = 0;
            _tries = 0;
            _beatsToWait = 0;
        }

        /// <summary>The beat in hand has a gap in it, or a lead has gone bad.</summary>
        public void Interrupt() => Busy = false;

        /// <summary>Takes a normal beat. The history holds the frames from <paramref name="gapEndFrame"/> to <paramref name="now"/>.</summary>
        public void Offer(int beatFrame, int now, int gapEndFrame, int usableLeads)
        {
            if (_beatsToWait > 0 && (usableLeads & ~KnownLeads) == 0)
            {
                _beatsToWait--;
                return;
            }

            int firstFrame = beatFrame - BeatReader.FramesBefore;
            bool held = now - firstFrame <= FrameHistory.Frames - SpareFrames && firstFrame - gapEndFrame >= 0 && now - beatFrame > BeatReader.FramesAfter;
            int sinceReading = beatFrame - _lastReadFrame;
            if (Busy || !held || usableLeads == 0 || (sinceReading > 0 && sinceReading < FramesBetweenReadings))
            {
                return;
            }

            while (((usableLeads >> (int)LeadChooser.Ranked(_rank)) & 1) == 0)
            {
                NextLead();
            }

            _lastReadFrame = beatFrame;
            _lead = LeadChooser.Ranked(_rank);
            _reader.Begin(_lead, beatFrame);
            _stage = Stage.Read;
            Busy = true;
        }

        public void Step(int now)
        {
            switch (_stage)
            {
                case Stage.Read:
                    Read(now);
                    break;
                case Stage.Compare:
                    Compare();
                    break;
                case Stage.Average:
                    Average();
                    break;
                case Stage.Measure:
                    _beats[(int)_lead].Measure();
                    KnownLeads |= 1 << (int)_lead;
                    _beatsToWait = BeatsBetweenReadings - 1;
                    NextLead();
                    Busy = false;
                    break;
            }
        }

        private void NextLead()
        {
            _rank = (_rank + 1) % FrameHistory.Leads;
            _tries = 0;
        }

        private void Read(int now)
        {
            if (now - _reader.Frame > FrameHistory.Frames)
            {
                Busy = false;
            }
            else if (_reader.Step())
            {
                _index = 0;
                _difference = 0;
                _size = 0;
                _stage = Stage.Compare;
            }
        }

        private void Compare()
        {
            short[] seen = _reader.Microvolts, held = _beats[(int)_lead].Microvolts;
            int end = Integers.Min(_index + SamplesPerSlice, NormalBeat.Length);
            int differences = _difference, sizes = _size;
            for (int i = _index; i < end; i++)
            {
                int difference = seen[i] - held[i], sum = seen[i] + held[i];
                differences += difference < 0 ? -difference : difference;
                sizes += sum < 0 ? -sum : sum;
            }

            _index = end;
            _difference = differences;
            _size = sizes;
            if (end < NormalBeat.Length)
            {
                return;
            }

            bool agrees = 100 * differences <= AgreementPercent * sizes || differences < FlatMicrovolts * NormalBeat.Length;
            if (agrees && ((_heldLeads >> (int)_lead) & 1) != 0)
            {
                _index = 0;
                _stage = Stage.Average;
            }
            else
            {
                Disagree();
            }
        }

        private void Disagree()
        {
            int bit = 1 << (int)_lead;
            _tries++;
            if ((KnownLeads & bit) == 0)
            {
                System.Array.Copy(_reader.Microvolts, 0, _beats[(int)_lead].Microvolts, 0, NormalBeat.Length);
                _heldLeads |= bit;
            }
            else if (_tries == DisagreementsToReplace)
            {
                System.Array.Copy(_reader.Microvolts, 0, _beats[(int)_lead].Microvolts, 0, NormalBeat.Length);
                KnownLeads &= ~bit;
            }

            if (_tries == MostTries)
            {
                NextLead();
            }

            Busy = false;
        }

        private void Average()
        {
            short[] seen = _reader.Microvolts, held = _beats[(int)_lead].Microvolts;
            int end = Integers.Min(_index + (2 * SamplesPerSlice), NormalBeat.Length);
            for (int i = _index; i < end; i++)
            {
                held[i] = (short)((held[i] + seen[i]) >> 1);
            }

            _index = end;
            if (end == NormalBeat.Length)
            {
                _stage = Stage.Measure;
            }
        }
    }
}
