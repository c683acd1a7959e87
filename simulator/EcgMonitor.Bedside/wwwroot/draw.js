/** @import { Signal } from "./signal.js" */

/**
 * Where a trace goes: `frame` is drawn at `x`, and 0 mV at `y`. It may stray `reach` pixels either way.
 * @typedef {{ lead: number, frame: number, x: number, y: number, reach: number, pxPerFrame: number, pxPerMillivolt: number }} Track
 */

const style = getComputedStyle(document.documentElement);

/** One of the style sheet's colours. @param {string} name */
export const colour = (name) => style.getPropertyValue(`--${name}`);

/**
 * Clears a canvas and gives it one pixel for each of the display's. Drawing is then in CSS pixels.
 * @param {HTMLCanvasElement} canvas
 */
export function prepare(canvas) {
  const { clientWidth: width, clientHeight: height } = canvas;
  canvas.width = Math.round(width * devicePixelRatio);
  canvas.height = Math.round(height * devicePixelRatio);
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.lineJoin = "round";
  pen.font = `12px ${style.fontFamily}`;
  return { pen, width, height };
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {string} ink
 * @param {number} width
 * @param {() => void} path
 */
export function stroke(pen, ink, width, path) {
  pen.beginPath();
  path();
  pen.strokeStyle = ink;
  pen.lineWidth = width;
  pen.stroke();
}

/**
 * Draws the frames from `from` up to `to`, lifting the pen where there is no signal.
 * @param {CanvasRenderingContext2D} pen
 * @param {Signal} signal
 * @param {Track} track
 * @param {{ from: number, to: number, ink: string }} part
 */
export function drawTrace(pen, signal, track, { from, to, ink }) {
  stroke(pen, ink, 1.7, () => {
    let down = false;
    for (let frame = from; frame < to; frame++) {
      const rise = (signal.microvolts(frame, track.lead) / 1000) * track.pxPerMillivolt;
      const x = track.x + (frame - track.frame) * track.pxPerFrame;
      const y = track.y - Math.max(-track.reach, Math.min(track.reach, rise));
      if (down) {
        pen.lineTo(x, y);
      } else {
        pen.moveTo(x, y);
      }
      // A canvas ignores points that are not numbers.
      down = !Number.isNaN(y);
    }
  });
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Signal} signal
 * @param {Track} track
 * @param {{ from: number, to: number, y: number }} part
 */
export function drawBeats(pen, signal, track, { from, to, y }) {
  pen.save();
  pen.font = `bold 14px ${style.fontFamily}`;
  pen.textAlign = "center";
  for (const beat of signal.beats) {
    if (beat.frame >= from && beat.frame < to) {
      pen.fillStyle = colour({ V: "high-text", S: "medium" }[beat.label] ?? "dim");
      pen.fillText(beat.label, track.x + (beat.frame - track.frame) * track.pxPerFrame, y);
    }
  }
  pen.restore();
}

/**
 * The 1 mV step, just left of a track and centred on its baseline.
 * @param {CanvasRenderingContext2D} pen
 * @param {Track} track
 */
export function drawCalibration(pen, { x, y, pxPerMillivolt }) {
  const [top, bottom] = [y - pxPerMillivolt / 2, y + pxPerMillivolt / 2];
  stroke(pen, colour("text"), 1.2, () => {
    [[-38, bottom], [-32, bottom], [-32, top], [-18, top], [-18, bottom], [-12, bottom]].forEach(([dx, at]) => pen.lineTo(x + dx, at));
  });
  pen.fillStyle = colour("dim");
  pen.textAlign = "center";
  pen.fillText("1 mV", x - 25, bottom + 14);
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {{ x: number, width: number, height: number, step: number }} area
 */
export function drawGrid(pen, { x, width, height, step }) {
  stroke(pen, colour("line"), 1, () => {
    for (let at = 0; at <= width; at += step) {
      pen.moveTo(Math.round(x + at) + 0.5, 0);
      pen.lineTo(Math.round(x + at) + 0.5, height);
    }
    for (let at = 0; at <= height; at += step) {
      pen.moveTo(x, Math.round(at) + 0.5);
      pen.lineTo(x + width, Math.round(at) + 0.5);
    }
  });
}
