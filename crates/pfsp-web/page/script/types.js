// What the page and its workers tell each other. The answers are made in ../../src.

/**
 * @typedef {Record<string, string[] | undefined>} Settings
 * @typedef {{name: string, bytes: Uint8Array<ArrayBuffer>}} Upload
 * @typedef {{sheet?: Upload, changeovers?: Upload, earlier?: Upload}} Files
 * @typedef {{files: Files, settings: Settings}} Inputs They are replaced, and never changed.
 * @typedef {{ask: string} & Record<string, unknown>} Request
 * @typedef {{module?: WebAssembly.Module, inputs?: Inputs, request?: Request}} ToWorker
 * @typedef {{progress: string} | {bytes: Uint8Array<ArrayBuffer>} | {refusal: string} | {failure: string}} FromWorker
 *
 * @typedef {{number: number, heading: string, role: string, class: string, choices: [string, string][]}} Line A row or a column.
 * @typedef {{columns: Line[], rows: Line[], cells: string[][], size: [number, number]}} Table
 * @typedef {{text: string, setting: string, label: string, value: string | null}} Remedy
 * @typedef {{text: string, cell?: [number, number] | null, remedies: Remedy[]}} Question
 * @typedef {{names: string[] | null, values: Settings}} Machine Without names, all of them.
 * @typedef {{jobs: string[], fixedJobs: number, hasDueDates: boolean, hasSetups: boolean, summary: string[], settings: Settings, again: Settings, line: Machine[], seconds: number | null}} Shop
 * @typedef {{table: Table | null, shape: string[] | null, questions: Question[], hasCalendar: boolean, lasting: Settings, shop: Shop | null}} Checked
 * @typedef {(edit: {setting: string, values: string[], replaces?: boolean, machine?: string[] | null}) => Promise<void>} Change
 *
 * @typedef {number[] | {order: number[], sections: [number, number[]][]}} Orders A plan, which has sections where jobs overtake.
 * @typedef {{orders: Orders[], run: string, share: number, isProved: boolean}} Findings
 * @typedef {{orders: Orders[], run: string, workers: number, wasStopped: boolean}} Found
 * @typedef {{orders: Orders[], chart: string, ends: [string, string][]}} Gathered
 * @typedef {{inputs: Inputs, shop: Shop, found: Found, point?: number, own?: number[]}} Plan
 * @typedef {{headline: string, assurance: string, point: number, report: string, cost: string[] | null}} View
 */

/** No sheet is larger, and a result that is would not fit into the engine's memory. */
export const MOST_MEGABYTES = 64;
