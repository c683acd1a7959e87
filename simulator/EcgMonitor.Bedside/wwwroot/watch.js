/** @import { Condition, Priority, Setup, Standby, State, Update } from "./types.js" */
import { higher } from "./banner.js";

/** With no new samples for this long the numbers are blanked. With the page's tick and the last update's way here, that stays within 2 s. */
const STALE_MS = 1800;

/** As long as the device's own audio pause. */
const PAUSE_MS = 120_000;

/**
 * AF is shown in place of the irregular rhythm that holds beside it.
 * @param {Condition} condition
 * @param {number} _index
 * @param {Condition[]} all
 */
const isShown = (condition, _index, all) => condition.kind !== "irregular" || !all.some((other) => other.kind === "af");

/** Decides whether what the page has heard is still true, and raises the page's own alarm when it is not. */
export class Watch {
  /** @type {Setup | null} */
  setup = null;

  /** @type {State | null} */
  heard = null;

  #heardMs = performance.now();
  #samplesMs = performance.now();
  #hasSamples = false;
  #pausedUntilMs = 0;

  /** @type {Condition[]} */
  #lastKnown = [];

  /**
   * @param {Update} update
   * @param {boolean} hasSamples
   */
  take(update, hasSamples) {
    this.setup = update.setup ?? this.setup;
    this.heard = update.state;
    this.#heardMs = performance.now();
    this.#lastKnown = update.state.alarms?.conditions ?? this.#lastKnown;

    // The first update of a connection brings the past.
    if (hasSamples && !update.setup) {
      this.#samplesMs = this.#heardMs;
      this.#hasSamples = true;
      this.#pausedUntilMs = 0;
    }
  }

  /** The state, if it is that of a patient who is being watched now. */
  get live() {
    return this.#hasSamples && !this.ownAlarm ? this.heard : null;
  }

  /** The state, if the device is being heard now. It may be heard and still send no samples. */
  get current() {
    return performance.now() - this.#heardMs < STALE_MS && !this.heard?.trouble ? this.heard : null;
  }

  /** @returns {Standby} */
  get standby() {
    return this.live?.vitals?.standby ?? "off";
  }

  /**
   * Whether the numbers may look well. The device's reports come seconds apart, so they are judged by the alarms that
   * are on the screen now, and not at all before those are known.
   */
  get mayReassure() {
    return Boolean(this.live?.alarms) && this.standby !== "on" && !this.conditions.some((c) => c.priority === "high" || c.kind === "ecg_lost");
  }

  /** @returns {Condition | null} */
  get ownAlarm() {
    const now = performance.now();
    const serverLost = now - this.#heardMs >= STALE_MS;
    if (this.current?.testMode) {
      return { kind: "test_mode", title: "Test mode", detail: "No patient is watched", priority: "medium", technical: true };
    }
    if (now - this.#samplesMs < STALE_MS) {
      return null;
    }
    const detail = serverLost ? "The server does not answer." : (this.heard?.trouble ?? "The device sends no samples.");
    return { kind: "no_data", title: "No data", detail, priority: this.setup?.source === "record" ? "low" : "high", technical: true };
  }

  /** When the device is lost, its last high-priority alarms stay up: nobody has seen them end. */
  get conditions() {
    if (this.standby === "on") {
      // The electrodes are meant to be off. What will sound when they are on again stays in sight.
      return this.#lastKnown.filter((c) => c.priority === "high").map((c) => (c.ended ? c : { ...c, detail: "Last known" }));
    }
    const own = this.ownAlarm;
    const off = this.current?.vitals?.electrodesOff ?? [];
    /** @type {Record<string, string>} */
    const details = { lead_off: off.length > 0 ? `Check ${off.join(", ")}` : "", ecg_lost: "The patient is not watched" };
    const device = this.current?.testMode ? []
      : this.current?.alarms?.conditions.filter(isShown).map((c) => ({ ...c, detail: details[c.kind] }))
      ?? this.#lastKnown.filter((c) => c.priority === "high").map((c) => ({ ...c, ended: false, detail: "Last known" }));
    return own ? [own, ...device] : device;
  }

  get pauseSeconds() {
    return this.ownAlarm ? Math.max(0, Math.ceil((this.#pausedUntilMs - performance.now()) / 1000)) : (this.current?.alarms?.pauseSeconds ?? 0);
  }

  /** @returns {Priority} */
  get sounding() {
    const device = this.current?.testMode ? "none" : (this.current?.alarms?.sounding ?? "none");
    return higher(device, this.pauseSeconds > 0 ? "none" : (this.ownAlarm?.priority ?? "none"));
  }

  /** Pauses or resumes the sound of the page's own alarm, which the device knows nothing of. @param {boolean} paused */
  pauseOwnAlarm(paused) {
    this.#pausedUntilMs = !paused ? 0 : this.#pausedUntilMs > performance.now() ? this.#pausedUntilMs : performance.now() + PAUSE_MS;
  }
}
