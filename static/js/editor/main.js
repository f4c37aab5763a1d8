import { mountBacktest } from "./backtest.js";
import { mountChart } from "./chart.js";
import { mountDayTools } from "./day-tools.js";
import { mountDays } from "./days.js";
import { mountDraft } from "./draft.js";
import { mountGrid } from "./grid.js";
import { createPlanner } from "./planner.js";
import { mountStarts } from "./starts.js";
import { createStore } from "./store.js";
import { mountSummary } from "./summary.js";

const sheet = JSON.parse(document.getElementById("sheet-data").textContent);
// Only a week that this person can change has one.
const plannerData = JSON.parse(document.getElementById("planner-data")?.textContent ?? "null");
const store = createStore(sheet.valuesWh);

mountGrid(document.getElementById("curve-grid"), store, sheet);
mountChart(document.getElementById("curve-chart"), store, sheet, plannerData?.recent);
mountSummary(document.querySelector("main"), store, sheet);
mountDraft(store, sheet);

if (plannerData) {
  const part = (id) => document.getElementById(id);
  const planner = createPlanner(store, sheet, plannerData);
  document.body.append(part("planner-dialogs").content);
  mountDays(part("day-cards"), part("planner-status"), store, planner, mountDayTools(part("day-tools"), store, sheet, planner));
  mountBacktest(part("backtest"), store, planner);
  mountStarts(part("start"), part("other-starts"), part("planner-status"), store, planner);
}
