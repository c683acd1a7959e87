/** @import { Priority } from "./types.js" */

/** The device's own bursts, after IEC 60601-1-8: milliseconds of tone and silence in turn. */
export const BURSTS = {
  high: { hertz: 440, volume: 0.6, ms: [128, 96, 128, 96, 128, 320, 128, 96, 128, 640, 128, 96, 128, 96, 128, 320, 128, 96, 128, 2880] },
  medium: { hertz: 392, volume: 0.45, ms: [192, 192, 192, 192, 192, 15008] },
  low: { hertz: 330, volume: 0.35, ms: [192, 30016] },
};

/** The standard asks for four harmonics within 15 dB of the fundamental, and a rise of 10 to 20 % of a pulse. */
const HARMONICS = [0, 1, 0.7, 0.6, 0.45, 0.35];
const RISE = 0.15;

/** Sounds the alarms. A whole burst is scheduled at once, so a busy page cannot spoil its rhythm. */
export class Tones {
  #audio = new AudioContext();
  #timbre = this.#audio.createPeriodicWave(HARMONICS.map(() => 0), HARMONICS);

  /** @type {Priority} */
  #playing = "none";
  #repeatAt = 0;

  /** @type {OscillatorNode | null} */
  #burst = null;

  constructor() {
    // A browser keeps a page silent until it has been touched.
    for (const gesture of ["pointerdown", "pointerup", "keydown"]) {
      addEventListener(gesture, () => void this.#audio.resume().catch(() => {}), { capture: true });
    }
  }

  get blocked() {
    return this.#audio.state !== "running";
  }

  /** Call often with the priority that should be heard. @param {Priority} priority */
  play(priority) {
    if (this.blocked || (priority === this.#playing && this.#audio.currentTime < this.#repeatAt)) {
      return;
    }
    this.#burst?.stop();
    this.#burst = priority === "none" ? null : this.#begin(BURSTS[priority]);
    this.#playing = priority;
  }

  /** @param {typeof BURSTS.high} burst */
  #begin({ hertz, volume, ms }) {
    const oscillator = new OscillatorNode(this.#audio, { frequency: hertz, periodicWave: this.#timbre });
    const envelope = new GainNode(this.#audio, { gain: 0 });
    let at = this.#audio.currentTime + 0.02;
    for (let step = 0; step < ms.length; step += 2) {
      const length = ms[step] / 1000;
      envelope.gain.setValueAtTime(0, at).linearRampToValueAtTime(volume, at + RISE * length);
      envelope.gain.setValueAtTime(volume, at + length).linearRampToValueAtTime(0, at + (1 + RISE) * length);
      at += length + ms[step + 1] / 1000;
    }
    oscillator.connect(envelope).connect(this.#audio.destination);
    oscillator.start();
    oscillator.stop(at);
    this.#repeatAt = at;
    return oscillator;
  }
}
