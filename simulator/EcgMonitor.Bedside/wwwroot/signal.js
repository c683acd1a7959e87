/** @import { Beat, Stretch } from "./types.js" */

export const FRAMES_PER_SECOND = 250;

/** The chip's eight channels, then the four leads that follow from I and II. */
export const LEADS = ["V6", "I", "II", "V2", "V3", "V4", "V5", "V1", "III", "aVR", "aVL", "aVF"];
export const STANDARD_ORDER = ["I", "II", "III", "aVR", "aVL", "aVF", "V1", "V2", "V3", "V4", "V5", "V6"];

const CHANNELS = 8;
const [I, II] = [LEADS.indexOf("I"), LEADS.indexOf("II")];

/** The weights of I and II in III, aVR, aVL and aVF. */
const DERIVED = [[-1, 1], [-0.5, -0.5], [1, -0.5], [-0.5, 1]];

/** A minute: more than the widest screen holds at the slowest sweep. */
export const KEPT_FRAMES = 1 << 14;

/** The chip clips at 400 mV. */
const RAIL_MICROVOLTS = 399_000;

/** No heart moves this far in one frame; an electrode coming off does. */
const JUMP_MICROVOLTS = 10_000;

/** A little over 40 Hz, so that with the notches 40 Hz is 3 dB down. */
const LOW_PASS_HZ = 42;
const NOTCH_Q = 8;

/**
 * Whether a mask of channels gives a lead.
 * @param {number} mask
 * @param {number} lead
 */
export function hasLead(mask, lead) {
  const needed = lead < CHANNELS ? 1 << lead : (1 << I) | (1 << II);
  return (mask & needed) === needed;
}

/** A second-order low-pass or notch, by the bilinear transform. */
class Biquad {
  /**
   * @param {"low-pass" | "notch"} kind
   * @param {number} hertz
   * @param {number} q
   */
  constructor(kind, hertz, q) {
    const angle = (2 * Math.PI * hertz) / FRAMES_PER_SECOND;
    const [cos, alpha] = [Math.cos(angle), Math.sin(angle) / (2 * q)];
    this.outer = (kind === "notch" ? 1 : (1 - cos) / 2) / (1 + alpha);
    this.middle = (kind === "notch" ? -2 * cos : 1 - cos) / (1 + alpha);
    this.a1 = (-2 * cos) / (1 + alpha);
    this.a2 = (1 - alpha) / (1 + alpha);
    this.s1 = this.s2 = 0;
  }

  /** @param {number} x */
  next(x) {
    const y = this.outer * x + this.s1;
    this.s1 = this.middle * x - this.a1 * y + this.s2;
    this.s2 = this.outer * x - this.a2 * y;
    return y;
  }
}

/** The display filter of one channel. After a gap or a jump it finds the new baseline at once. */
export class TraceFilter {
  /** @param {string} band */
  constructor(band) {
    this.leak = 1 - Math.exp((-2 * Math.PI * (band === "st" ? 0.05 : 0.5)) / FRAMES_PER_SECOND);
    this.stages = [new Biquad("low-pass", LOW_PASS_HZ, Math.SQRT1_2), new Biquad("notch", 50, NOTCH_Q), new Biquad("notch", 60, NOTCH_Q)];
    this.last = NaN;
    this.baseline = 0;
    this.count = 0;
  }

  /** @param {number} microvolts */
  next(microvolts) {
    const steady = Math.abs(microvolts - this.last) < JUMP_MICROVOLTS && Math.abs(microvolts) < RAIL_MICROVOLTS;
    this.last = microvolts;
    if (!steady) {
      this.baseline = this.count = 0;
      this.stages.forEach((stage) => (stage.s1 = stage.s2 = 0));
      return NaN;
    }

    // The mean so far, until that moves more slowly than the high-pass would.
    this.baseline += (microvolts - this.baseline) * Math.max(this.leak, 1 / ++this.count);
    return this.stages.reduce((value, stage) => stage.next(value), microvolts - this.baseline);
  }
}

/** The last minute of all leads, filtered for display, and its beats. */
export class Signal {
  /** @param {string} band */
  constructor(band) {
    this.raw = new Float32Array(KEPT_FRAMES * CHANNELS);
    this.filtered = new Float32Array(KEPT_FRAMES * CHANNELS);
    this.start = 0;
    this.end = 0;
    /** @type {Beat[]} */
    this.beats = [];
    /** @type {TraceFilter[]} */
    this.filters = [];
    this.setBand(band);
  }

  /** Filters all that is held afresh. @param {string} band */
  setBand(band) {
    this.filters = Array.from({ length: CHANNELS }, () => new TraceFilter(band));
    for (let frame = this.start; frame < this.end; frame++) {
      this.#filter(frame);
    }
  }

  /**
   * Channels outside the mask carry no ECG, and are left blank. True if any samples came.
   * @param {Stretch} stretch
   * @param {number} [usable]
   */
  add(stretch, usable = 0xff) {
    const rows = decode(stretch.samples);
    if (rows.length > 0) {
      const end = stretch.frame + rows.length / CHANNELS;
      const from = this.end === this.start ? stretch.frame : Math.max(this.end, end - KEPT_FRAMES);
      for (let frame = from; frame < end; frame++) {
        for (let channel = 0; channel < CHANNELS; channel++) {
          const known = frame >= stretch.frame && hasLead(usable, channel);
          this.raw[place(frame, channel)] = known ? rows[(frame - stretch.frame) * CHANNELS + channel] : NaN;
        }
        this.#filter(frame);
      }
      this.start = Math.max(this.end === this.start ? from : this.start, end - KEPT_FRAMES);
      this.end = end;
    }
    if (stretch.beats.length > 0) {
      this.beats = [...this.beats, ...stretch.beats].filter((beat) => beat.frame >= this.start);
    }
    return rows.length > 0;
  }

  /**
   * NaN where there is no signal.
   * @param {number} frame
   * @param {number} lead
   */
  microvolts(frame, lead) {
    if (frame < this.start || frame >= this.end) {
      return NaN;
    }
    if (lead < CHANNELS) {
      return this.filtered[place(frame, lead)];
    }
    const weights = DERIVED[lead - CHANNELS];
    return weights[0] * this.filtered[place(frame, I)] + weights[1] * this.filtered[place(frame, II)];
  }

  /** A copy that no new samples reach. @param {string} band */
  snapshot(band) {
    return Object.assign(new Signal(band), { raw: this.raw.slice(), filtered: this.filtered.slice(), start: this.start, end: this.end, beats: this.beats });
  }

  /** @param {number} frame */
  #filter(frame) {
    for (let channel = 0; channel < CHANNELS; channel++) {
      this.filtered[place(frame, channel)] = this.filters[channel].next(this.raw[place(frame, channel)]);
    }
  }
}

/**
 * @param {number} frame
 * @param {number} channel
 */
function place(frame, channel) {
  return (frame % KEPT_FRAMES) * CHANNELS + channel;
}

/** @param {string} base64 */
function decode(base64) {
  const text = atob(base64);
  return new Float32Array(new Uint8Array(text.length).map((_, at) => text.charCodeAt(at)).buffer);
}
