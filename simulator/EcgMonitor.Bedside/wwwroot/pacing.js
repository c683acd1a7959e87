/** @import { State } from "./types.js" */
import { all, byId, setText, show } from "./dom.js";
import { command } from "./server.js";

export function bindPacing() {
  all("[data-paced]").forEach((key) => (key.onclick = () => command("set-paced", { target: key.dataset.paced })));
}

/**
 * Shows the setting that the device reports, never the one that was asked for.
 * @param {State | null} state
 */
export function showPacing(state) {
  const setting = state?.vitals?.paced;
  all("[data-paced]").forEach((key) => (key.ariaPressed = String(key.dataset.paced === setting)));
  show(byId("paced-status"), setting === "yes" || setting === "no");
  setText(byId("paced-status"), setting === "no" ? "Paced: no. Pulses are not rejected" : "Paced: yes");
  byId("paced-status").dataset.setting = setting ?? "";

  const detector = state?.paceDetector ?? null;
  setText(byId("pace-detector"), detector === null ? "" : detector
    ? "The device's pace detector passed its test."
    : "The device has no working pace detector, so it finds only pulses that show in the ECG.");
}
