/** @import { LimitSetup, State } from "./types.js" */
import { byId, make, say, setText, show } from "./dom.js";
import { command } from "./server.js";

/** The device reports a change within a second. Until then the operator's value stays in the field. */
const SETTLE_MS = 1500;

/** The device moves an extreme limit when the ordinary one passes it. */
const CARRIED = [
  { by: "hr_low_bpm", name: "extreme_bradycardia_bpm", direction: -1 },
  { by: "hr_high_bpm", name: "extreme_tachycardia_bpm", direction: 1 },
];

/** @type {{ limit: LimitSetup, field: HTMLInputElement, editedMs: number }[]} */
let rows = [];

/** @param {LimitSetup[]} limits */
export function buildLimits(limits) {
  rows = [];
  byId("limits").replaceChildren(...limits.map(buildRow));
}

/** The fields show what the device says it has, not what was asked for. @param {State | null} state */
export function showLimits(state) {
  const changed = [];
  for (const { limit, field, editedMs } of rows) {
    const value = state?.limits[limit.name] ?? null;
    if (performance.now() - editedMs > SETTLE_MS && document.activeElement !== field) {
      field.value = String(value ?? "");
    }
    if (field.classList.toggle("changed", value !== null && value !== limit.default)) {
      changed.push(`${limit.title} ${value} ${limit.unit}`);
    }
  }
  show(byId("changed-limits"), changed.length > 0);
  setText(byId("changed-limits"), changed.length === 1 ? "1 limit is not the default" : `${changed.length} limits are not the defaults`);
  show(byId("limits-question"), state?.vitals?.limitsInherited === true);
  setText(byId("inherited-limits"), changed.join(", "));
}

/**
 * What the device will do to another limit when it takes this one, or nothing.
 * @param {string} name
 * @param {number} value
 */
function sideEffect(name, value) {
  const carried = CARRIED.find((each) => each.by === name);
  const row = rows.find((each) => each.limit.name === carried?.name);
  return carried && row && (value - row.field.valueAsNumber) * carried.direction > 0 ? `“${row.limit.title}” has moved to ${value} with it.` : "";
}

/** @param {LimitSetup} limit */
function buildRow(limit) {
  const { name, title, unit, step, min, max } = limit;
  const field = make("input", { id: name, type: "number", min: String(min), max: String(max) });
  const row = { limit, field, editedMs: -Infinity };
  rows.push(row);

  const send = async () => {
    row.editedMs = performance.now();
    const valid = field.value !== "" && field.validity.valid;
    if (!valid) {
      say(`Not changed: “${title}” takes a whole number from ${min} to ${max}.`);
    }
    const effect = sideEffect(name, field.valueAsNumber);
    if (valid && (await command("set-limit", { target: name, value: field.valueAsNumber }))) {
      say(effect);
    } else {
      row.editedMs = -Infinity;
    }
  };
  field.onchange = () => {
    void send();
    field.blur();
  };
  const nudge = (/** @type {number} */ by) => () => {
    if (field.value !== "") {
      field.valueAsNumber = Math.max(min, Math.min(max, field.valueAsNumber + by));
      void send();
    }
  };
  return make("div", { className: "limit" },
    make("label", { htmlFor: name }, title, make("small", {}, `${min} to ${max} ${unit}, default ${limit.default}`)),
    make("button", { ariaLabel: `Lower: ${title}`, onclick: nudge(-step) }, "−"), field,
    make("button", { ariaLabel: `Raise: ${title}`, onclick: nudge(step) }, "+"));
}
