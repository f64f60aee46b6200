// The page's document, and what the page and its workers tell each other. The answers are made in ../../src.

/**
 * @typedef {object} Doc All that the planner has done. It is replaced, and never changed.
 * @property {Inputs} inputs What a plan is made from: the files, and the planner's own settings, which count as the command's flags do.
 * @property {Record<string, string>} origins For those settings that came from a file of settings, its name.
 * @property {Settings} kept Those that the sheet has taken over from the one before.
 * @property {Offer[]} offers Settings that do not hold, but can be taken.
 * @property {Record<string, Refusal>} refused By field: what was typed there in vain.
 * @property {Plan} [plan]
 * @property {Settings} spent Those with which the last search was made.
 * @property {{inputs: Inputs, shown: Shown}} [handedOut] The plan that was downloaded last, until the planner goes on from it or from a result.
 *
 * @typedef {Record<string, string[] | undefined>} Settings
 * @typedef {{setting: string, value: string}} Entry
 * @typedef {Entry & {why: string}} Offer
 * @typedef {{edit: Edit, text: string, cause: string}} Refusal
 * @typedef {{name: string, bytes: Uint8Array<ArrayBuffer>}} Upload
 * @typedef {"sheet" | "changeovers" | "earlier"} Part
 * @typedef {Partial<Record<Part | "saved", Upload>>} Files A saved result is the only input of its plan.
 * @typedef {{files: Files, settings: Settings}} Inputs
 *
 * @typedef {object} Plan
 * @property {Inputs} inputs Those that it was made from, which need not be the document's any more.
 * @property {Found} found
 * @property {number} [point] The chosen one; at first, that which the settings choose.
 * @property {Orders[]} moves The plan after each move by hand.
 * @property {boolean} showsOwn Whether the last of those is shown, and not the point.
 *
 * @typedef {{ask: string} & Record<string, unknown>} Request
 * @typedef {{module?: WebAssembly.Module, inputs?: Inputs, request?: Request}} ToWorker
 * @typedef {{progress: string} | {bytes: Uint8Array<ArrayBuffer>} | {refusal: string} | {failure: string, isPanic: boolean}} FromWorker
 *
 * @typedef {{kind: "sheet" | "changeovers" | "result" | "settings", fingerprint?: string, given?: Settings, settings?: Settings}} Sorted
 * @typedef {{settings: Settings, aside: Offer[]}} Carried
 * @typedef {{setting: string, values: string[], replaces?: boolean, machine?: string[] | null}} Edit
 * @typedef {{number: number, heading: string, role: string, class: string, choices: [string, string][]}} Line A row or a column.
 * @typedef {{columns: Line[], rows: Line[], cells: string[][], size: [number, number]}} Table
 * @typedef {{text: string, setting: string, label: string, value: string | null}} Remedy
 * @typedef {{text: string, cell?: [number, number] | null, remedies: Remedy[], files?: Part[], entry?: Entry | null}} Question
 * @typedef {{values: string[], origins: ("own" | "workbook" | "earlier")[], otherwise: string | null}} Held What a field holds.
 * @typedef {{names: string[] | null, held: Record<string, Held | undefined>, number?: string, place?: string}} Row The fields of a machine, a station or a job; without names, of all.
 * @typedef {{jobs: string[], size: string, hasDueDates: boolean, hasSetups: boolean, summary: string[], seconds: number | null, workers: number | null}} Shop
 * @typedef {object} Checked
 * @property {Table | null} table
 * @property {string[] | null} shape Its headings.
 * @property {Question[]} questions
 * @property {{general: Row, line: Row[], floor: Row[]}} form
 * @property {boolean} hasCalendar Whether the earlier plan has one.
 * @property {Settings} workbook What the sheet's own settings say.
 * @property {Settings} lasting Of the planner's settings: those that hold for the next sheet too,
 * @property {Settings} ofRows and those that settle a single row or cell.
 * @property {Shop | null} shop None while a question stops the reading.
 *
 * @typedef {number[] | {order: number[], sections: [number, number[]][]}} Orders A plan, which has sections where jobs overtake.
 * @typedef {{orders: Orders[], run: string, share: number, isProved: boolean}} Findings
 * @typedef {{orders: Orders[], run: string, workers: number, wasStopped: boolean}} Found
 * @typedef {{orders: Orders[], point: number | null, chart: string, ends: [string, string][]}} Gathered
 * @typedef {{found: Found, point?: number, own?: Orders}} Shown
 * @typedef {{headline: string, assurance: string, isProved: boolean, point: number, report: string, cost: string[] | null, warnings: string[], jobs: string[], fixedJobs: number, machines: string[] | null}} View
 */

/** No sheet is larger, and a result that is would not fit into the engine's memory. */
export const MOST_MEGABYTES = 64;
