/** @import { Update } from "./types.js" */
import { showAlarms } from "./banner.js";
import { byId, canvasById, duration, setText, show, timeOfDay } from "./dom.js";
import { offerStripLeads, showHistory } from "./history.js";
import { bindKeys, showSource, showSpeed } from "./keys.js";
import { Lanes } from "./lanes.js";
import { buildLimits, showLimits } from "./limits.js";
import { blinkHeart, showNumbers } from "./numbers.js";
import { listen } from "./server.js";
import { bindSettings, settings } from "./settings.js";
import { FRAMES_PER_SECOND, LEADS, Signal } from "./signal.js";
import { showStandby } from "./standby.js";
import { Sweep } from "./sweep.js";
import { Tones } from "./tones.js";
import { showTrends } from "./trends.js";
import { Watch } from "./watch.js";

/** Frozen traces run again by themselves after this long, and at once for a new high-priority alarm. */
const FREEZE_MS = 60_000;
const REVIEW_EVERY_MS = 2000;

const dateFormat = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium" });
const watch = new Watch();
const tones = new Tones();
const lanes = new Lanes(layOut);
let signal = new Signal(settings.band);
const sweep = new Sweep(canvasById("traces"), signal);
let thawTimer = 0;
let urgent = "";
let deviceFrame = 0;

function layOut() {
  lanes.build();
  offerStripLeads(lanes.available, lanes.twelve ? "II" : LEADS[lanes.list[0].lead]);
  sweep.layOut(lanes.list, lanes.rows);
}

/** @param {boolean} frozen */
function freeze(frozen) {
  clearTimeout(thawTimer);
  thawTimer = frozen ? setTimeout(() => freeze(false), FREEZE_MS) : 0;
  sweep.frozen = frozen;
  sweep.signal = frozen ? signal.snapshot(settings.band) : signal;
  sweep.repaint();
  byId("freeze").ariaPressed = String(frozen);
  setText(byId("frozen"), `Traces frozen at ${timeOfDay(new Date())}. Numbers and alarms are live.`);
  show(byId("frozen"), frozen);
}

/** @param {Update} update */
function take(update) {
  const { setup, state } = update;
  if (setup) {
    showSource(setup);
    buildLimits(setup.limits);
  }
  if (setup || state.patient !== watch.heard?.patient) {
    signal = new Signal(settings.band);
    freeze(false);
  }
  if (state.fittedLeads !== null && state.fittedLeads !== lanes.fitted) {
    lanes.fitted = state.fittedLeads;
    layOut();
  }

  // The first update brings the past, of which the present mask says nothing.
  watch.take(update, signal.add(update.signal, setup ? lanes.fitted : (state.vitals?.usableLeads ?? lanes.fitted)));
  sweep.advance(update.frame, state.speed, update.signal.beats[0]?.frame);
  deviceFrame = update.frame;
  if (update.signal.beats.length > 0 && watch.live) {
    blinkHeart();
  }
}

/** Runs by the page's own clock, not on updates: it must also run when they have stopped. */
function refresh() {
  const { live, conditions, heard } = watch;
  showAlarms(conditions, watch.pauseSeconds, watch.standby);
  showStandby(watch);
  tones.play(watch.sounding);
  showNumbers(live, watch.setup, watch.mayReassure);
  showLimits(watch.current);
  showSpeed(heard?.speed ?? 1);
  lanes.annotate(live && (live.vitals?.usableLeads ?? lanes.fitted));
  show(byId("sound-blocked"), tones.blocked);
  showRecording();
  showLoad();
  showClock();
  if (sweep.live !== (live !== null)) {
    sweep.live = live !== null;
    document.body.classList.toggle("no-data", !sweep.live);
    sweep.repaint();
  }

  const high = conditions.filter((condition) => condition.priority === "high" && !condition.ended).map((condition) => condition.kind).join();
  if (high !== urgent && high !== "" && sweep.frozen) {
    freeze(false);
  }
  urgent = high;
}

function showRecording() {
  const recording = watch.heard?.recording;
  show(byId("recording"), recording?.fault === null && watch.live !== null);
  show(byId("recording-fault"), Boolean(recording?.fault));
  setText(byId("recording-fault"), recording?.fault ?? "");
}

function showLoad() {
  const load = watch.current?.load;
  setText(byId("device-load"), load ? `Device: load ${load.meanPercent} %, peak ${load.peakPercent} %, ${(load.freeHeapBytes / 1024).toFixed(1)} KB of heap free` : "");
}

function showClock() {
  const now = new Date();
  const isRecord = watch.setup?.source === "record";
  setText(byId("time"), isRecord ? duration(deviceFrame / FRAMES_PER_SECOND) : timeOfDay(now));
  setText(byId("date"), isRecord ? "into the record" : dateFormat.format(now));
}

function review() {
  void showTrends();
  void showHistory(watch.heard?.historyVersion ?? 0, watch.setup?.source === "record");
}

function animate() {
  requestAnimationFrame(animate);
  sweep.animate();
}

/** A tablet that dims would hide the alarms. Browsers grant this only to loopback and HTTPS pages. */
function stayAwake() {
  navigator.wakeLock?.request().catch(() => {});
}

byId("freeze").onclick = () => freeze(!sweep.frozen);
byId("twelve").onclick = () => {
  lanes.twelve = document.body.classList.toggle("twelve");
  byId("twelve").ariaPressed = String(lanes.twelve);
  layOut();
};
bindKeys(watch, review);
bindSettings(() => {
  new Set([signal, sweep.signal]).forEach((each) => each.setBand(settings.band));
  layOut();
});
new ResizeObserver(() => {
  sweep.layOut(lanes.list, lanes.rows);
  review();
}).observe(byId("sweep"));

// The page's own timer stands in if the worker fails to load.
new Worker("ticker.js").onmessage = refresh;
setInterval(refresh, 1000);
setInterval(review, REVIEW_EVERY_MS);
document.addEventListener("visibilitychange", stayAwake);
stayAwake();
listen(take);
animate();
