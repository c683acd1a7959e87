/** @import { Condition, Priority, Standby } from "./types.js" */
import { byId, duration, setData, setText, show } from "./dom.js";

/** The priority is also in the text, for those who cannot tell the colours. */
export const STARS = { none: "", low: "*", medium: "**", high: "***" };

/**
 * @param {Priority} first
 * @param {Priority} second
 */
export const higher = (first, second) => (STARS[second].length > STARS[first].length ? second : first);

/**
 * @param {Condition[]} conditions The most urgent first.
 * @param {number} pauseSeconds
 * @param {Standby} standby
 */
export function showAlarms(conditions, pauseSeconds, standby) {
  showBanner(byId("patient-alarm"), conditions.filter((condition) => !condition.technical));
  showBanner(byId("technical-alarm"), conditions.filter((condition) => condition.technical));
  show(byId("audio-paused"), pauseSeconds > 0 && standby === "off");
  setText(byId("pause-left"), duration(pauseSeconds));
  byId("pause").ariaPressed = String(pauseSeconds > 0);
  const calmTitle = standby === "off" ? "EcgMonitor" : "Standby";
  const title = conditions.length > 0 ? `${STARS[conditions[0].priority]} ${conditions[0].title}` : calmTitle;
  if (document.title !== title) {
    document.title = title;
  }
}

/**
 * @param {HTMLElement} banner
 * @param {Condition[]} conditions
 */
function showBanner(banner, conditions) {
  // Of equal priorities, what is happening now goes before what has ended, and that before what was acknowledged.
  // A lost ECG goes before its causes.
  const rank = (/** @type {Condition} */ c) => -3 * STARS[c.priority].length + (c.ended ? 1 : c.acknowledged ? 2 : 0) - (c.kind === "ecg_lost" ? 0.5 : 0);
  const [first, ...others] = [...conditions].sort((a, b) => rank(a) - rank(b));
  const note = first?.ended ? "Ended: acknowledge to clear" : first?.acknowledged ? "Acknowledged" : "";
  const rest = others.map((other) => `${STARS[other.priority]} ${other.title}${other.ended ? " (ended)" : ""}${other.kind === "lead_off" && other.detail ? `: ${other.detail}` : ""}`);
  setData(banner, "priority", first?.priority ?? "none");
  banner.classList.toggle("acknowledged", first?.acknowledged === true);
  setText(banner.children[0], first ? `${STARS[first.priority]} ${first.title}` : "");
  setText(banner.children[1], [first?.detail, note, ...rest].filter(Boolean).join(" · "));
}
