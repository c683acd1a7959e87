/** @import { LimitSetup, State } from "./types.js" */
import { byId, make, say } from "./dom.js";
import { command } from "./server.js";

/** The device reports a change within a second. Until then the operator's value stays in the field. */
const SETTLE_MS = 1500;

/** @type {{ name: string, field: HTMLInputElement, editedMs: number }[]} */
let rows = [];

/** @param {LimitSetup[]} limits */
export function buildLimits(limits) {
  rows = [];
  byId("limits").replaceChildren(...limits.map(buildRow));
}

/** The fields show what the device says it has, not what was asked for. @param {State | null} state */
export function showLimits(state) {
  for (const { name, field, editedMs } of rows) {
    if (performance.now() - editedMs > SETTLE_MS && document.activeElement !== field) {
      field.value = String(state?.limits[name] ?? "");
    }
  }
}

/** @param {LimitSetup} limit */
function buildRow({ name, title, unit, step, min, max }) {
  const field = make("input", { id: name, type: "number", min: String(min), max: String(max) });
  const row = { name, field, editedMs: -Infinity };
  rows.push(row);

  const send = async () => {
    row.editedMs = performance.now();
    const valid = field.value !== "" && field.validity.valid;
    if (!valid) {
      say(`Not changed: “${title}” takes a whole number from ${min} to ${max}.`);
    }
    if (!valid || !(await command("set-limit", { target: name, value: field.valueAsNumber }))) {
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
    make("label", { htmlFor: name }, title, make("small", {}, `${min} to ${max} ${unit}`)),
    make("button", { ariaLabel: `Lower: ${title}`, onclick: nudge(-step) }, "−"), field,
    make("button", { ariaLabel: `Raise: ${title}`, onclick: nudge(step) }, "+"));
}
