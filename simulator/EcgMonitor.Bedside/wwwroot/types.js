/**
 * What the server sends; ScreenState.cs and the Memory folder make these shapes.
 *
 * @typedef {"none" | "low" | "medium" | "high"} Priority
 * @typedef {"off" | "waiting" | "on"} Standby
 * @typedef {{ frame: number, label: string }} Beat
 * @typedef {{ frame: number, samples: string, beats: Beat[] }} Stretch The samples are base64: rows of eight floats, in microvolts.
 * @typedef {{ name: string, title: string, unit: string, step: number, min: number, max: number, default: number }} LimitSetup
 * @typedef {{ source: "device" | "record" | "simulated", name: string, channels: string, normalCaveat: string, limits: LimitSetup[] }} Setup
 * @typedef {{ kind: string, title: string, priority: Priority, technical: boolean, ended?: boolean, acknowledged?: boolean, detail?: string }} Condition
 * @typedef {{ bpm: number | null, pvcs: number, electrodesOff: string[], usableLeads: number, analysed: string[], learning: boolean,
 *   standby: Standby, normalConfirmed: boolean, limitsInherited: boolean }} Vitals
 * @typedef {{ verdict: string, urgency: string | null, reasons: string[], qrsMs: number | null, qtMs: number | null, qtcMs: number | null }} Triage
 * @typedef {{ leftOut: boolean, prMs: number | null, axisDegrees: number | null, scores: { title: string, value: number }[] | null }} Interpretation
 *
 * @typedef {object} State
 * @property {string | null} trouble Why the device is not heard.
 * @property {boolean} testMode
 * @property {number} speed
 * @property {number} patient Changes with each new patient.
 * @property {number} historyVersion
 * @property {{ fault: string | null } | null} recording
 * @property {number | null} fittedLeads
 * @property {Vitals | null} vitals
 * @property {{ sounding: Priority, pauseSeconds: number, conditions: Condition[] } | null} alarms
 * @property {Triage | null} triage Its reasons are the findings too, the most urgent first.
 * @property {Interpretation | null} interpretation
 * @property {{ meanPercent: number, peakPercent: number, freeHeapBytes: number } | null} load
 * @property {(number | null)[]} st Microvolts, in the order of LEADS.
 * @property {Record<string, number | null>} limits
 *
 * @typedef {{ setup: Setup | null, frame: number, signal: Stretch, state: State }} Update
 * @typedef {{ bpm: number | null, lowestBpm: number | null, highestBpm: number | null, pvcs: number | null, stMicrovolts: number | null, alarm: Priority }} TrendPoint
 * @typedef {{ id: number, title: string, priority: Priority, time: string, frame: number, seconds: number | null }} PastAlarm
 */
export {};
