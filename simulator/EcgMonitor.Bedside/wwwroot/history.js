/** @import { PastAlarm } from "./types.js" */
import { STARS } from "./banner.js";
import { byId, canvasById, duration, make, selectById, timeOfDay } from "./dom.js";
import { colour, drawBeats, drawCalibration, drawGrid, drawTrace, prepare, stroke } from "./draw.js";
import { ask } from "./server.js";
import { settings } from "./settings.js";
import { FRAMES_PER_SECOND, LEADS, Signal } from "./signal.js";

/** The server keeps 12 s before an alarm and 4 s after. They are drawn in two rows. */
const FRAMES_BEFORE = 12 * FRAMES_PER_SECOND;
const ROW_SECONDS = 8;
const ROWS = 2;
const LEFT_PX = 46;

const lead = selectById("strip-lead");
lead.onchange = showStrip;

/** @type {PastAlarm | undefined} */
let chosen;
let listedVersion = -1;

/**
 * @param {string[]} names The leads that the cable gives.
 * @param {string} first
 */
export function offerStripLeads(names, first) {
  lead.replaceChildren(...names.map((name) => new Option(name, name, false, name === first)));
}

/**
 * Brings the panel up to date, if it is open.
 * @param {number} version
 * @param {boolean} isRecord Its alarms are listed by their time in the record.
 */
export async function showHistory(version, isRecord) {
  if (byId("history-panel").hidden) {
    [chosen, listedVersion] = [undefined, -1];
    return;
  }

  /** @type {PastAlarm[] | null} */
  const alarms = version === listedVersion ? null : await ask("alarms");
  if (alarms) {
    const opening = listedVersion < 0;
    listedVersion = version;
    chosen = alarms.find((alarm) => alarm.id === chosen?.id) ?? alarms.find((alarm) => alarm.priority === "high") ?? alarms[0];
    byId("past-alarms").replaceChildren(...alarms.map((alarm) => make("li", {}, entry(alarm, isRecord))));
    if (opening) {
      byId("past-alarms").querySelector("[aria-pressed=true]")?.scrollIntoView({ block: "nearest" });
    }
  }
  await showStrip();
}

/**
 * @param {PastAlarm} alarm
 * @param {boolean} isRecord
 */
function entry(alarm, isRecord) {
  const time = new Date(alarm.time);
  const day = time.toDateString() === new Date().toDateString() ? "" : `${time.toLocaleDateString()} `;
  const when = isRecord ? `at ${duration(alarm.frame / FRAMES_PER_SECOND)}` : day + timeOfDay(time);
  const button = make("button", { ariaPressed: String(alarm.id === chosen?.id) },
    `${STARS[alarm.priority]} ${alarm.title}`, make("small", {}, `${when} · ${alarm.seconds === null ? "ongoing" : `for ${duration(alarm.seconds)}`}`));
  button.dataset.priority = alarm.priority;
  button.onclick = () => {
    byId("past-alarms").querySelectorAll("button").forEach((other) => (other.ariaPressed = String(other === button)));
    chosen = alarm;
    void showStrip();
  };
  return button;
}

/** The strip is scaled to fit, so its grid carries the scale: a square is 0.2 s by 0.5 mV. */
async function showStrip() {
  const alarm = chosen;
  const stretch = alarm ? await ask(`alarms/${alarm.id}`) : null;
  if (alarm !== chosen) {
    return;
  }
  const { pen, width, height } = prepare(canvasById("strip"));
  canvasById("strip").dataset.alarm = stretch ? alarm?.title : "";
  if (!alarm || !stretch) {
    return;
  }

  const signal = new Signal(settings.band);
  signal.add(stretch);
  const rowFrames = ROW_SECONDS * FRAMES_PER_SECOND;
  const pxPerMm = (width - LEFT_PX - 10) / (ROW_SECONDS * 25);
  const pxPerFrame = (25 * pxPerMm) / FRAMES_PER_SECOND;
  const rowPx = height / ROWS;
  drawGrid(pen, { x: LEFT_PX, width: rowFrames * pxPerFrame + 0.1, height, step: 5 * pxPerMm });
  for (let row = 0; row < ROWS; row++) {
    const from = alarm.frame - FRAMES_BEFORE + row * rowFrames;
    const track = { lead: LEADS.indexOf(lead.value), frame: from, x: LEFT_PX, y: (row + 0.58) * rowPx, reach: rowPx / 2, pxPerFrame, pxPerMillivolt: 10 * pxPerMm };
    drawCalibration(pen, track);
    drawTrace(pen, signal, track, { from, to: from + rowFrames, ink: colour("ecg") });
    drawBeats(pen, signal, track, { from, to: from + rowFrames, y: row * rowPx + 18 });
  }

  const x = LEFT_PX + (FRAMES_BEFORE % rowFrames) * pxPerFrame;
  stroke(pen, colour("text"), 1, () => pen.rect(x, height - rowPx + 24, 0, rowPx));
  pen.fillStyle = colour("text");
  pen.textAlign = "left";
  pen.fillText(`Raised: ${alarm.title}`, x + 6, height - 8);
}
