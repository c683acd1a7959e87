/** @import { Update } from "./types.js" */
import { say } from "./dom.js";

const RETRY_MS = 1000;

/** A socket can die without closing, so a silent one is replaced. */
const SILENCE_MS = 4000;

/** Longer than the server waits for the device. */
const REQUEST_MS = 5000;

/** Hears the server's updates for ever, asking for each when the one before is done. @param {(update: Update) => void} onUpdate */
export function listen(onUpdate) {
  const socket = new WebSocket(`${location.protocol.replace("http", "ws")}//${location.host}/api/feed`);
  const replace = () => {
    clearTimeout(silence);
    socket.onmessage = socket.onclose = null;
    socket.close();
    setTimeout(() => listen(onUpdate), RETRY_MS);
  };
  let silence = setTimeout(replace, SILENCE_MS);
  socket.onclose = replace;
  socket.onmessage = (event) => {
    // If this throws, nothing more is asked for, and the page alarms as for a dead server.
    onUpdate(JSON.parse(event.data));
    clearTimeout(silence);
    silence = setTimeout(replace, SILENCE_MS);
    socket.send("next");
  };
}

/**
 * Sends a command, and tells the operator if it was not carried out.
 * @param {string} name
 * @param {{ target?: string, value?: number }} [details]
 */
export async function command(name, details = {}) {
  try {
    const response = await fetch("/api/commands", {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ name, ...details }),
      signal: AbortSignal.timeout(REQUEST_MS),
    });
    if (!response.ok) {
      say(`Not done. ${await response.text()}`);
    }
    return response.ok;
  } catch {
    say("Not confirmed: the server does not answer.");
    return false;
  }
}

/** The answer, or null if there is none. @param {string} path */
export async function ask(path) {
  try {
    const response = await fetch(`/api/${path}`, { signal: AbortSignal.timeout(REQUEST_MS) });
    return response.ok ? await response.json() : null;
  } catch {
    return null;
  }
}
