/** @import { Watch } from "./watch.js" */
import { byId, duration, setText, show } from "./dom.js";

/** Shows a standby in the header, on its key, and over the traces. @param {Watch} watch */
export function showStandby(watch) {
  const { standby } = watch;
  document.body.classList.toggle("standby", standby === "on");
  show(byId("standby-badge"), standby !== "off");
  show(byId("standby-on"), standby === "on");
  show(byId("standby-waiting"), standby === "waiting");
  setText(byId("standby-left"), duration(watch.current?.alarms?.pauseSeconds ?? 0));
  byId("standby").classList.toggle("on", standby !== "off");
  setText(byId("standby-words"), standby === "off" ? "Standby" : "End standby");
}
