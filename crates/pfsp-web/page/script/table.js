// The sheet, with a choice of role for each row and column.
import { act, byId, make, redraw } from "./dom.js";
import { enter } from "./entries.js";

/** @type {(line: import("./types.js").Line, noun: string) => HTMLElement} */
function drawRole({ number, heading, role, choices, class: kind }, noun) {
  const options = choices.map(([label, value]) => make("option", { value: label === role ? "" : value }, label));
  if (options.every(({ value }) => value)) options.unshift(make("option", { value: "" }, role));
  const spoken = `Role of ${noun} ${number} ${heading}`.trim();
  const choice = make("select", { id: `${noun}-${number}`, className: noun === "column" ? kind : "", title: role, spoken }, ...options);
  choice.value = "";
  choice.onchange = () => {
    const { value } = choice;
    // If the reading stays as it was, nothing is drawn anew, and the choice must not seem to hold.
    if (value) act(() => enter({ setting: "role", value }).finally(() => (choice.value = "")));
  };
  return choice;
}

/** @type {(checked: import("./types.js").Checked) => void} */
export function showTable({ table, questions }) {
  byId("sheet").hidden = !table;
  if (!table) return;
  const doubted = questions.flatMap(({ cell }) => (cell ? String(cell) : []));
  /** @type {(row: import("./types.js").Line, at: number) => HTMLElement} */
  const drawRow = (row, at) => {
    const cells = table.columns.map((column, index) => {
      const kind = column.class === "unused" || row.class === "times" ? column.class : row.class;
      return make("td", { className: doubted.includes(`${row.number},${column.number}`) ? `${kind} doubted` : kind }, table.cells[at][index]);
    });
    return make("tr", {}, make("th", { scope: "row" }, make("span", {}, String(row.number)), drawRole(row, "row")), ...cells);
  };
  redraw("table", [table, doubted], () => [
    make("thead", {}, make("tr", {}, make("th", {}), ...table.columns.map((column) => make("th", { scope: "col" }, drawRole(column, "column"))))),
    make("tbody", {}, ...table.rows.map(drawRow)),
  ]);
  const [rows, columns] = table.size;
  byId("cut").hidden = table.rows.length === rows && table.columns.length === columns;
  byId("all-rows").hidden = table.rows.length === rows;
  byId("cut-text").textContent = `This shows ${table.rows.length} of ${rows} rows, and ${table.columns.length} of ${columns} columns. The others are read too.`;
}
