/** @import { Track } from "./draw.js" */
/** @import { Signal } from "./signal.js" */
/** @import { Lane } from "./lanes.js" */
import { colour, drawBeats, drawCalibration, drawGrid, drawTrace, prepare } from "./draw.js";
import { settings } from "./settings.js";
import { FRAMES_PER_SECOND, KEPT_FRAMES } from "./signal.js";

/** Room for the calibration mark; the style sheet leaves as much for the beat labels on top. */
const LEFT_PX = 46;
const TOP_PX = 22;
const ERASER_MM = 5;

/** Half a beat label, and more than a line's width. */
const BLEED_PX = 10;

/** The pen runs this far behind the newest sample, so that it has something to draw between updates. */
const RESERVE_MS = 40;

/** How quickly the pen makes up for running early or late. */
const CATCH_UP_MS = 250;

/** Draws traces as a bedside monitor does: a pen runs from left to right behind an eraser. Only what changed is painted. */
export class Sweep {
  /** @type {Track[]} */
  #tracks = [];
  #pen;
  #width = 0;
  #height = 0;
  #pxPerFrame = 1;
  #sweepFrames = 1;
  #paintedFrame = 0;
  #lastMs = 0;
  #newestFrame = 0;
  #newestMs = 0;
  #speed = 1;

  /** The frame at the pen, with a fraction. */
  #frame = 0;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Signal} signal
   */
  constructor(canvas, signal) {
    this.canvas = canvas;
    this.signal = signal;
    this.frozen = false;
    this.live = false;
    this.#pen = prepare(canvas).pen;
  }

  /**
   * Lanes fill each column from the top.
   * @param {Lane[]} lanes
   * @param {number} rows
   */
  layOut(lanes, rows) {
    ({ pen: this.#pen, width: this.#width, height: this.#height } = prepare(this.canvas));
    const columnWidth = this.#width / Math.ceil(lanes.length / rows);
    const rowHeight = (this.#height - TOP_PX) / rows;
    this.#pxPerFrame = (settings.mmPerSecond * settings.pxPerMm) / FRAMES_PER_SECOND;
    this.#sweepFrames = Math.max(FRAMES_PER_SECOND, Math.min(KEPT_FRAMES / 2, Math.floor((columnWidth - LEFT_PX - BLEED_PX) / this.#pxPerFrame)));
    this.#tracks = lanes.map((lane, index) => ({
      lead: lane.lead,
      frame: 0,
      x: Math.floor(index / rows) * columnWidth + LEFT_PX,
      y: TOP_PX + ((index % rows) + 0.56) * rowHeight,
      reach: rowHeight,
      pxPerFrame: this.#pxPerFrame,
      pxPerMillivolt: lane.mmPerMillivolt * settings.pxPerMm,
    }));
    this.repaint();
  }

  repaint() {
    this.#paint(-Infinity, Infinity);
  }

  /**
   * Tells of the device's time, and of beats whose labels belong behind the pen.
   * @param {number} frame
   * @param {number} speed
   * @param {number | undefined} firstBeatFrame
   */
  advance(frame, speed, firstBeatFrame) {
    if (frame !== this.#newestFrame) {
      [this.#newestFrame, this.#newestMs] = [frame, performance.now()];
    }
    this.#speed = speed;
    this.#paintedFrame = Math.min(this.#paintedFrame, firstBeatFrame ?? Infinity);
  }

  /** Call once for each refresh of the display. */
  animate() {
    const now = performance.now();
    const elapsedMs = now - this.#lastMs;
    this.#lastMs = now;
    if (this.frozen) {
      return;
    }

    const framesPerMs = (FRAMES_PER_SECOND * this.#speed) / 1000;
    const wanted = this.#newestFrame + (now - this.#newestMs - RESERVE_MS) * framesPerMs;
    const coasted = this.#frame + elapsedMs * framesPerMs;
    const far = Math.abs(wanted - coasted) > CATCH_UP_MS * framesPerMs;
    const next = far ? wanted : Math.max(this.#frame, coasted + (wanted - coasted) * Math.min(1, elapsedMs / CATCH_UP_MS));
    this.#frame = Math.max(0, Math.min(next, this.#newestFrame));

    const frame = Math.floor(this.#frame);
    if (frame !== this.#paintedFrame) {
      this.#paintBetween(this.#paintedFrame, frame);
      this.#paintedFrame = frame;
      this.canvas.dataset.frame = String(frame);
    }
  }

  get #eraserFrames() {
    return Math.round((ERASER_MM * settings.pxPerMm) / this.#pxPerFrame);
  }

  /**
   * @param {number} from
   * @param {number} to
   */
  #paintBetween(from, to) {
    const length = to - from + this.#eraserFrames;
    if (to < from || length >= this.#sweepFrames) {
      this.repaint();
      return;
    }
    const place = from % this.#sweepFrames;
    this.#paint(place, place + length);
    if (place + length > this.#sweepFrames) {
      this.#paint(0, place + length - this.#sweepFrames);
    }
  }

  /**
   * Paints a range of places, counted in frames from the left edge, in every column.
   * @param {number} from
   * @param {number} to
   */
  #paint(from, to) {
    const pen = this.#pen;
    const whole = from === -Infinity;
    const columns = [...new Set(this.#tracks.map((track) => track.x))];
    const snap = (/** @type {number} */ px) => Math.round(px * devicePixelRatio) / devicePixelRatio;
    pen.save();
    if (!whole) {
      pen.beginPath();
      for (const x of columns) {
        const left = snap(x + from * this.#pxPerFrame - BLEED_PX);
        pen.rect(left, 0, snap(x + Math.min(to, this.#sweepFrames) * this.#pxPerFrame + BLEED_PX) - left, this.#height);
      }
      pen.clip();
    }
    pen.clearRect(0, 0, this.#width, this.#height);
    for (const x of settings.grid === "on" ? columns : []) {
      drawGrid(pen, { x, width: this.#sweepFrames * this.#pxPerFrame, height: this.#height, step: 5 * settings.pxPerMm });
    }
    const margin = Math.ceil((2 * BLEED_PX) / this.#pxPerFrame);
    for (const track of this.#tracks) {
      if (whole) {
        drawCalibration(pen, track);
      }
      this.#paintTrack(track, Math.max(0, from - margin), Math.min(this.#sweepFrames, to + margin));
    }
    pen.restore();
  }

  /**
   * Left of the pen is this sweep; right of the eraser is what remains of the one before.
   * @param {Track} track
   * @param {number} fromPlace
   * @param {number} toPlace
   */
  #paintTrack(track, fromPlace, toPlace) {
    const now = Math.floor(this.#frame);
    const oldest = now - this.#sweepFrames + this.#eraserFrames;
    const sweepStart = now - (now % this.#sweepFrames);
    for (const frame of [sweepStart - this.#sweepFrames, sweepStart]) {
      const part = { from: Math.max(oldest, frame + fromPlace), to: Math.min(now, frame + toPlace) };
      drawTrace(this.#pen, this.signal, { ...track, frame }, { ...part, ink: this.live && !this.frozen ? colour("ecg") : colour("dim") });
      if (track.y === this.#tracks[0].y) {
        drawBeats(this.#pen, this.signal, { ...track, frame }, { ...part, y: TOP_PX - 5 });
      }
    }
  }
}
