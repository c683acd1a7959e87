/** @import { Setup } from "./types.js" */
/** @import { Watch } from "./watch.js" */
import { all, byId, say, selectById, setText, show } from "./dom.js";
import { command } from "./server.js";

const SPEEDS = [0.25, 0.5, 1, 2, 5, 10, 30, 60];

/**
 * Ties the keys that command the device, the panels and the simulator.
 * @param {Watch} watch
 * @param {() => void} onPanel
 */
export function bindKeys(watch, onPanel) {
  /** @param {string | undefined} id */
  const open = (id) => {
    all(".panel").forEach((panel) => show(panel, panel.id === id));
    all("[data-panel]").forEach((key) => (key.ariaPressed = String(key.dataset.panel === id)));
    onPanel();
  };
  const toggle = (/** @type {HTMLElement} */ key) => open(key.ariaPressed === "true" ? undefined : key.dataset.panel);
  all("[data-panel]").forEach((key) => (key.onclick = () => toggle(key)));
  byId("standby").onclick = () => (watch.standby === "off" ? toggle(byId("standby")) : command("end-standby"));
  all(".panel .close").forEach((key) => (key.onclick = () => open(undefined)));
  addEventListener("keydown", (event) => event.key === "Escape" && open(undefined));
  all("[data-command]").forEach((key) => (key.onclick = async () => {
    if (await command(key.dataset.command ?? "")) {
      say(key.dataset.done ?? "Done");

      // A choice closes its own panel, and not one that was opened while the device answered.
      if (key.matches(".panel:not([hidden]) .choices *")) {
        open(undefined);
      }
    }
  }));

  /**
   * @param {string} name
   * @param {boolean} quiet
   */
  const answerAlarm = (name, quiet) => {
    if (watch.ownAlarm) {
      watch.pauseOwnAlarm(quiet);
    }
    if (watch.current) {
      void command(name);
    }
  };
  byId("pause").onclick = () => (watch.pauseSeconds > 0 ? answerAlarm("resume-audio", false) : answerAlarm("pause-audio", true));
  byId("acknowledge").onclick = () => answerAlarm("acknowledge", true);

  all("[data-inject]").forEach((key) => (key.onclick = () => command("inject", { target: key.dataset.inject })));
  const speed = selectById("speed");
  speed.onchange = () => command("set-speed", { value: Number(speed.value) });
}

/** Nobody must take a simulation or a record for a patient. @param {Setup} setup */
export function showSource(setup) {
  document.body.dataset.source = setup.source;
  setText(byId("source-kind"), { device: "Bedside device", record: "Record playback", simulated: "Simulated patient" }[setup.source]);
  setText(byId("source-name"), setup.source === "simulated" ? "Not a real person" : setup.name);
  setText(byId("simulator-title"), setup.source === "simulated" ? "Inject" : setup.channels);
  show(byId("simulator"), setup.source !== "device");
  show(byId("injections"), setup.source === "simulated");
}

let shownSpeed = 0;

/** @param {number} speed */
export function showSpeed(speed) {
  if (speed !== shownSpeed) {
    shownSpeed = speed;
    const speeds = [...new Set([...SPEEDS, speed])].sort((a, b) => a - b);
    selectById("speed").replaceChildren(...speeds.map((each) => new Option(`${each}×`, String(each), false, each === speed)));
  }
}
