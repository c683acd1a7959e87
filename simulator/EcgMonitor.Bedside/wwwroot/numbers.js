/** @import { Condition, Setup, State, Vitals } from "./types.js" */
import { byId, make, setData, setText, show } from "./dom.js";
import { hasLead, LEADS, STANDARD_ORDER } from "./signal.js";
import { showTriage } from "./triage.js";

/** Each electrode, and the leads of which one must be fitted for it to be. */
const ELECTRODES = Object.entries({ RA: LEADS, LA: ["I"], LL: ["II"], RL: LEADS, V1: ["V1"], V2: ["V2"], V3: ["V3"], V4: ["V4"], V5: ["V5"], V6: ["V6"] });

const DEADLY_KINDS = ["asystole", "vf", "vt"];
const RATE_KINDS = [...DEADLY_KINDS, "extreme_bradycardia", "extreme_tachycardia", "hr_low", "hr_high"];

const stCells = STANDARD_ORDER.map(() => make("dd"));
const electrodeCells = ELECTRODES.map(([name]) => make("li", {}, name));
byId("st").append(...STANDARD_ORDER.map((name, index) => make("div", {}, make("dt", {}, name), stCells[index])));
byId("electrodes").append(...electrodeCells);

/**
 * Shows the measurements. With no state every one of them is dashes.
 * @param {State | null} state
 * @param {Setup | null} setup
 * @param {boolean} mayReassure False takes the green from the numbers, and withholds a normal verdict.
 */
export function showNumbers(state, setup, mayReassure) {
  document.body.classList.toggle("unassured", !mayReassure || state?.triage?.urgency === "emergency");
  const vitals = state?.vitals ?? null;
  const active = state?.alarms?.conditions.filter((condition) => !condition.ended) ?? [];
  const seeing = vitals !== null && vitals.usableLeads !== 0;

  // The last intervals, axis and ST can be 3 s older than the alarm, and then belong to a rhythm that has gone.
  const waves = active.some((condition) => DEADLY_KINDS.includes(condition.kind)) ? null : state;
  const axis = waves?.interpretation?.axisDegrees ?? null;
  setText(byId("bpm"), String(vitals?.bpm ?? "---"));
  setText(byId("rate-high"), String(state?.limits.hr_high_bpm ?? ""));
  setText(byId("rate-low"), String(state?.limits.hr_low_bpm ?? ""));
  setText(byId("pvcs"), seeing ? String(vitals.pvcs) : "--");
  setText(byId("pr"), String(waves?.interpretation?.prMs ?? "--"));
  setText(byId("axis"), axis === null ? "--" : `${axis < 0 ? "−" : ""}${Math.abs(axis)}°`);
  setText(byId("qrs"), String(waves?.triage?.qrsMs ?? "--"));
  setText(byId("qt"), waves?.triage?.qtMs ? `${waves.triage.qtMs}/${waves.triage.qtcMs ?? "--"}` : "--/--");
  setText(byId("analysis"), !seeing ? "" : `${vitals.learning ? "Learning the rhythm on" : "Analysing"} ${vitals.analysed.join(" and ")}`);
  mark(byId("bpm"), active, RATE_KINDS);
  mark(byId("pvcs"), active, ["pvc_rate"]);
  show(byId("confirmed"), vitals?.normalConfirmed === true);
  showSt(waves);
  showTriage(state, setup, mayReassure);
  showElectrodes(vitals, state?.fittedLeads ?? 0);
}

export function blinkHeart() {
  byId("heart").animate({ opacity: [1, 1, 0.2] }, { duration: 250, easing: "step-end" });
}

/**
 * A number in alarm takes the alarm's colour.
 * @param {HTMLElement} element
 * @param {Condition[]} active
 * @param {string[]} kinds
 */
function mark(element, active, kinds) {
  setData(element, "priority", active.find((condition) => kinds.includes(condition.kind))?.priority ?? "none");
}

/** @param {State | null} state */
function showSt(state) {
  STANDARD_ORDER.forEach((name, index) => {
    const level = state?.st[LEADS.indexOf(name)] ?? null;
    const hundredths = Math.round((level ?? 0) / 10);
    const beyond = level !== null && (level > (state?.limits.st_high_microvolts ?? Infinity) || level < (state?.limits.st_low_microvolts ?? -Infinity));
    setText(stCells[index], level === null ? "--" : `${hundredths > 0 ? "+" : hundredths < 0 ? "−" : ""}${(Math.abs(hundredths) / 100).toFixed(2)}`);
    setData(stCells[index], "priority", beyond ? "medium" : "none");
  });
}

/**
 * @param {Vitals | null} vitals
 * @param {number} fitted
 */
function showElectrodes(vitals, fitted) {
  const off = vitals?.electrodesOff ?? [];
  ELECTRODES.forEach(([name, leads], index) => {
    const known = vitals !== null && leads.some((lead) => hasLead(fitted, LEADS.indexOf(lead)));
    setData(electrodeCells[index], "state", off.includes(name) ? "off" : known ? "on" : "unknown");
  });
  setText(byId("electrode-words"), vitals === null ? "" : off.length > 0 ? `${off.join(", ")} off` : "none off");
}
