// The report in its frame, and on paper.
import { byId, make } from "./dom.js";

/** @type {() => HTMLIFrameElement | null} */
const frameNow = () => byId("framing").querySelector("#report");

/**
 * Each report gets a new frame, since one that loads another adds a step to the browser's history.
 * @param {string} report
 * @param {boolean} keepsView Whether it is of the same shop, and so keeps the zoom, the scrolling and the chosen machine.
 * @returns {Promise<void>}
 */
export async function showReport(report, keepsView) {
  const [old, frame] = [frameNow(), make("iframe", { title: "The plans", className: "loading", srcdoc: report })];
  if (keepsView && old?.dataset.view) frame.dataset.view = old.dataset.view;
  await new Promise((resolve) => byId("framing").appendChild(frame).addEventListener("load", resolve, { once: true }));
  const body = frame.contentDocument?.body;
  const fit = () => body?.offsetHeight && (frame.style.height = `${body.offsetHeight + 1}px`);
  fit();
  old?.remove();
  Object.assign(frame, { id: "report", className: "" });
  if (body) new ResizeObserver(() => requestAnimationFrame(fit)).observe(body);
  frame.dispatchEvent(new CustomEvent("framed", { detail: frame.contentDocument, bubbles: true }));
}

const paper = byId("paper").attachShadow({ mode: "open" });

/**
 * A browser prints only as much of a frame as fits its height, so a copy of the report is printed in its place.
 * @type {(isPrinting: boolean) => void}
 */
function copyForPaper(isPrinting) {
  const report = byId("plan").hidden ? undefined : frameNow()?.contentDocument;
  report?.defaultView?.dispatchEvent(new Event(isPrinting ? "beforeprint" : "afterprint"));
  paper.replaceChildren();
  if (!report || !isPrinting) return;
  for (const option of report.querySelectorAll("option")) option.defaultSelected = option.selected;
  const body = document.importNode(report.body, true);
  body.querySelectorAll("script").forEach((script) => script.remove());
  body.classList.remove("framed");
  paper.append(make("style", {}, report.querySelector("style")?.textContent ?? ""), body);
}

addEventListener("beforeprint", () => copyForPaper(true));
addEventListener("afterprint", () => copyForPaper(false));
matchMedia("print").addEventListener("change", ({ matches }) => matches && !paper.hasChildNodes() && copyForPaper(true));
