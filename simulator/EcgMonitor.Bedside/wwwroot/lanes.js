/** @typedef {{ lead: number, mmPerMillivolt: number }} Lane */
import { byId, make, setText } from "./dom.js";
import { saveSettings, settings } from "./settings.js";
import { hasLead, LEADS, STANDARD_ORDER } from "./signal.js";

const GAINS = [2.5, 5, 10, 20, 40];

/** What takes the place of a chosen lead that the cable does not have. */
const FALLBACKS = ["II", "V1", "V5", "I", ...STANDARD_ORDER];

/** Which leads are on the screen, and the labels by which the operator chooses their leads and gains. */
export class Lanes {
  twelve = false;
  fitted = 0xff;

  /** @type {Lane[]} */
  list = [];

  /** @type {HTMLElement[]} */
  #notes = [];

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.onChange = onChange;
  }

  get rows() {
    return this.twelve ? 6 : this.list.length;
  }

  /** The names of the leads that the cable gives. */
  get available() {
    return STANDARD_ORDER.filter((name) => hasLead(this.fitted || 0xff, LEADS.indexOf(name)));
  }

  build() {
    const names = this.twelve ? STANDARD_ORDER : this.#chosen();
    this.list = names.map((name, index) => ({ lead: LEADS.indexOf(name), mmPerMillivolt: this.twelve ? settings.twelveMmPerMillivolt : settings.mmPerMillivolt[index] }));
    this.#notes = names.map(() => make("em"));
    byId("lanes").style.setProperty("--rows", String(this.rows));
    byId("lanes").replaceChildren(...names.map((_, index) => make("div", { className: "lane" }, ...this.#controls(names, index), this.#notes[index])));
  }

  /** Says why a lane is blank or still. @param {number | null} usable A mask of channels, or null while no data comes. */
  annotate(usable) {
    this.list.forEach(({ lead }, index) => {
      const trouble = usable === null ? "No data" : hasLead(usable, lead) ? "" : `No signal in ${LEADS[lead]}`;
      setText(this.#notes[index], hasLead(this.fitted, lead) ? trouble : "Not fitted");
    });
  }

  #chosen() {
    const available = this.available;
    const spare = [...new Set(FALLBACKS)].filter((name) => available.includes(name) && !settings.leads.includes(name));
    return settings.leads.flatMap((name) => (available.includes(name) ? [name] : spare.splice(0, 1)));
  }

  /**
   * @param {string[]} names
   * @param {number} index
   */
  #controls(names, index) {
    const gain = make("select", { className: "gain", ariaLabel: `Gain ${index + 1}` }, ...GAINS.map((mm) => new Option(`${mm} mm/mV`, String(mm))));
    gain.value = String(this.list[index].mmPerMillivolt);
    gain.onchange = () => {
      if (this.twelve) {
        settings.twelveMmPerMillivolt = Number(gain.value);
      } else {
        settings.mmPerMillivolt[index] = Number(gain.value);
      }
      this.#changed();
    };
    if (this.twelve) {
      return [make("b", {}, names[index]), ...(index === 0 ? [gain] : [])];
    }

    const lead = make("select", { ariaLabel: `Lead ${index + 1}` }, ...this.available.map((name) => new Option(name)));
    lead.value = names[index];
    lead.onchange = () => {
      settings.leads = Object.assign([...settings.leads], names, { [index]: lead.value });
      this.#changed();
    };
    return [lead, gain];
  }

  #changed() {
    saveSettings();
    this.onChange();
  }
}
