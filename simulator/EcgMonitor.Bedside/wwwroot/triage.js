/** @import { Setup, State } from "./types.js" */
import { byId, make, setData, setText, show } from "./dom.js";

/** The tile has room for so many lines; the panel has them all. */
const TILE_LINES = 3;

const LEFT_OUT = "No 12-lead interpretation: the board has too little memory";

let shownDetails = "";

/**
 * Shows the verdict in its tile, and the whole of it in the panel.
 * @param {State | null} state
 * @param {Setup | null} setup
 * @param {boolean} mayReassure False withholds a normal verdict, the urgency "routine" and the scores.
 */
export function showTriage(state, setup, mayReassure) {
  const reported = state?.triage?.verdict ?? "unknown";
  const verdict = !mayReassure && (reported === "normal" || reported === "pending") ? "unknown" : reported;
  const urgency = [...(mayReassure ? ["routine"] : []), "urgent", "emergency"].find((each) => each === state?.triage?.urgency) ?? "";
  const reasons = verdict === "unknown" ? [] : (state?.triage?.reasons ?? []);
  const lines = verdict === "normal" ? [setup?.normalCaveat ?? "", ...reasons] : reasons;
  const leftOut = state?.interpretation?.leftOut === true;
  setData(byId("triage"), "verdict", verdict);
  setData(byId("triage"), "urgency", urgency);
  setText(byId("verdict"), { unknown: "---", pending: "Measuring…" }[verdict] ?? verdict);
  setText(byId("urgency"), urgency);
  setText(byId("reasons"), lines.length > TILE_LINES ? `${lines.slice(0, TILE_LINES).join("\n")}, and ${lines.length - TILE_LINES} more` : lines.join("\n"));
  show(byId("left-out"), leftOut);

  const scores = mayReassure ? (state?.interpretation?.scores ?? []) : [];
  const whyNoScores = leftOut ? `${LEFT_OUT}.` : mayReassure ? "The scores need all eight leads, and ten seconds of readable beats." : "The scores are withheld.";
  setText(byId("scores-note"), scores.length > 0 ? "From 0 to 1. A low score does not exclude a disease." : whyNoScores);
  showDetails(lines, scores);
}

/**
 * @param {string[]} lines
 * @param {{ title: string, value: number }[]} scores
 */
function showDetails(lines, scores) {
  const details = JSON.stringify([lines, scores]);
  if (details !== shownDetails) {
    shownDetails = details;
    byId("findings").replaceChildren(...lines.map((line) => make("li", {}, line)));
    byId("scores").replaceChildren(...scores.map(({ title, value }) =>
      make("label", {}, make("span", {}, title), make("progress", { value }), make("b", {}, value.toFixed(2)))));
  }
}
