// Going from step to step.
import { act, byId, onClick } from "./dom.js";
import { clerk } from "./engine.js";
import { currentPlan, showPlan } from "./plan.js";
import "./start.js";
import { goTo, state } from "./state.js";

onClick("to-start", () => goTo("start"));
onClick("to-check", () => goTo("check"));
onClick("to-plan", () => showPlan(currentPlan()));
byId("dismiss").addEventListener("click", () => (byId("message").hidden = true));
addEventListener("beforeunload", (event) => state.isSearching && event.preventDefault());
goTo("start");
act(async () => (state.labels = await clerk.json(state.inputs, { ask: "fields" })));
