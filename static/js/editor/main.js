import { mountChart } from "./chart.js";
import { mountGrid } from "./grid.js";
import { createStore } from "./store.js";
import { mountSummary } from "./summary.js";

const sheet = JSON.parse(document.getElementById("sheet-data").textContent);
const store = createStore(sheet.valuesWh);

mountGrid(document.getElementById("curve-grid"), store, sheet);
mountChart(document.getElementById("curve-chart"), store, sheet);
mountSummary(document.querySelector("main"), store, sheet);
