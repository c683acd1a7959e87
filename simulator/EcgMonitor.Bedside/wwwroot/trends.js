/** @import { TrendPoint } from "./types.js" */
import { byId, canvasById, selectById } from "./dom.js";
import { colour, prepare, stroke } from "./draw.js";
import { ask } from "./server.js";
import { LEADS, STANDARD_ORDER } from "./signal.js";

/**
 * A chart's range is `least`, widened in steps until the values fit.
 * @typedef {{ title: string, least: [number, number], step: number, decimals: number, values: (point: TrendPoint) => (number | null)[] }} Chart
 */

const SHORT_SECONDS = 300;
const LEFT_PX = 46;
const RIGHT_PX = 10;
const TITLE_PX = 24;
const AXIS_PX = 24;

/** @type {Chart} */
const RATE = { title: "HR, bpm", least: [40, 120], step: 40, decimals: 0, values: (p) => [p.bpm, p.lowestBpm, p.highestBpm] };

/** @type {Chart} */
const PVCS = { title: "PVCs a minute", least: [0, 10], step: 10, decimals: 0, values: (p) => [p.pvcs] };

const lead = selectById("trend-lead");
lead.append(...STANDARD_ORDER.map((name) => new Option(name, String(LEADS.indexOf(name)), false, name === "II")));
byId("trends-panel").addEventListener("change", showTrends);

export async function showTrends() {
  const seconds = Number(selectById("trend-span").value);

  /** @type {Chart} */
  const st = {
    title: `ST ${lead.selectedOptions[0].text}, mV`, least: [-0.2, 0.2], step: 0.2, decimals: 1,
    values: (p) => [p.stMicrovolts === null ? null : p.stMicrovolts / 1000],
  };
  await Promise.all([plot(canvasById("short-trend"), SHORT_SECONDS, [RATE]), plot(canvasById("trends"), seconds, [RATE, PVCS, st])]);
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {number} seconds
 * @param {Chart[]} charts
 */
async function plot(canvas, seconds, charts) {
  /** @type {TrendPoint[] | null} */
  const points = canvas.clientWidth > 0 ? await ask(`trend?seconds=${seconds}&lead=${lead.value}`) : null;
  const { pen, width, height } = prepare(canvas);
  if (!points) {
    return;
  }

  const stepPx = (width - LEFT_PX - RIGHT_PX) / points.length;
  const chartPx = (height - AXIS_PX) / charts.length;
  charts.forEach((chart, index) => drawChart(pen, chart, points, { top: index * chartPx + TITLE_PX, bottom: (index + 1) * chartPx - 4, stepPx }));
  points.forEach(({ alarm }, index) => {
    if (alarm !== "none") {
      pen.fillStyle = colour(alarm);
      pen.fillRect(Math.floor(LEFT_PX + index * stepPx), height - AXIS_PX - 1, Math.ceil(stepPx), alarm === "high" ? 6 : 3);
    }
  });
  const ticks = seconds === SHORT_SECONDS ? 5 : seconds === 1800 ? 6 : 4;
  pen.fillStyle = colour("dim");
  for (let tick = 0; tick <= ticks; tick++) {
    const ago = (seconds * (ticks - tick)) / ticks;
    pen.textAlign = tick === 0 ? "left" : tick === ticks ? "right" : "center";
    pen.fillText(ago === 0 ? "now" : seconds > 7200 ? `−${ago / 3600} h` : `−${ago / 60} min`, LEFT_PX + (tick / ticks) * points.length * stepPx, height - 6);
  }
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Chart} chart
 * @param {TrendPoint[]} points
 * @param {{ top: number, bottom: number, stepPx: number }} area
 */
function drawChart(pen, chart, points, { top, bottom, stepPx }) {
  const rows = points.map(chart.values);
  const known = rows.flat().filter((value) => value !== null);
  const low = Math.floor(Math.min(chart.least[0], ...known) / chart.step) * chart.step;
  const high = Math.ceil(Math.max(chart.least[1], ...known) / chart.step) * chart.step;
  const y = (/** @type {number} */ value) => bottom - ((value - low) / (high - low)) * (bottom - top);
  pen.fillStyle = colour("dim");
  pen.textAlign = "left";
  pen.fillText(chart.title, LEFT_PX, top - 6);
  pen.textAlign = "right";
  for (const level of [low, (low + high) / 2, high]) {
    pen.fillText(level.toFixed(chart.decimals), LEFT_PX - 8, y(level) + 4);
    stroke(pen, colour("line"), 1, () => pen.rect(LEFT_PX, Math.round(y(level)) + 0.5, rows.length * stepPx, 0));
  }

  // Behind the mean, each step's lowest to highest, so that a short event still shows in a long span.
  pen.fillStyle = `${colour("ecg")}55`;
  rows.forEach(([, lowest = null, highest = null], index) => {
    if (lowest !== null && highest !== null) {
      pen.fillRect(LEFT_PX + index * stepPx, y(highest), stepPx, y(lowest) - y(highest));
    }
  });
  stroke(pen, colour("ecg"), 1.5, () => rows.forEach(([value], index) => {
    if (value !== null) {
      if ((rows[index - 1]?.[0] ?? null) === null) {
        pen.moveTo(LEFT_PX + index * stepPx, y(value));
      }
      pen.lineTo(LEFT_PX + (index + 1) * stepPx, y(value));
    }
  }));
}
