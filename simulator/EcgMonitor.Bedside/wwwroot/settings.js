import { byId, selectById } from "./dom.js";

const KEY = "ecgmon-display-1";

/** How this browser draws the traces. A CSS pixel is 1/96 inch only by convention, hence the scale. */
export const settings = {
  band: "monitor",
  mmPerSecond: 25,
  grid: "off",
  pxPerMm: 96 / 25.4,
  leads: ["II", "V1", "V5"],
  mmPerMillivolt: [10, 10, 10],
  twelveMmPerMillivolt: 10,
};

export function saveSettings() {
  try {
    localStorage.setItem(KEY, JSON.stringify(settings));
  } catch {
    // Without storage they last until the page is closed.
  }
}

/** Loads what was saved, and ties the display panel to it. @param {() => void} onChange */
export function bindSettings(onChange) {
  try {
    Object.assign(settings, JSON.parse(localStorage.getItem(KEY) ?? "{}"));
  } catch {
    // The defaults stand.
  }
  const [band, sweep, grid, scale] = ["band", "mm-per-second", "grid", "px-per-mm"].map(selectById);
  [band.value, sweep.value, grid.value, scale.value] = [settings.band, settings.mmPerSecond, settings.grid, settings.pxPerMm].map(String);
  const apply = () => {
    document.body.style.setProperty("--px-per-mm", String(settings.pxPerMm));
    byId("wave-settings").textContent = `${band.selectedOptions[0]?.text} · 50/60 Hz notch · ${settings.mmPerSecond} mm/s`;
    onChange();
  };
  byId("display-panel").addEventListener("input", () => {
    Object.assign(settings, { band: band.value, mmPerSecond: Number(sweep.value), grid: grid.value, pxPerMm: Number(scale.value) });
    saveSettings();
    apply();
  });
  apply();
}
