// Each month's real cost beside the simulated one.
import { colour, draw, giveUp } from "./charts.js";

const chart = JSON.parse(document.getElementById("comparison-data").textContent);
const plot = document.getElementById("comparison-chart");
// The admin's frame does not say where Plotly is.
document.body.dataset.plotly = plot.dataset.plotly;

function figure() {
  const month = new Intl.DateTimeFormat(document.documentElement.lang, { month: "short", year: "2-digit", timeZone: "UTC" });
  const x = chart.months.map((day) => month.format(new Date(day)));
  const bars = (side, token) => ({ ...side, x, type: "bar", marker: { color: colour(token) }, hovertemplate: "%{y:,.2f} €" });
  return {
    data: [bars(chart.real, "consumption"), bars(chart.simulated, "comparison")],
    layout: { xaxis: { type: "category", showgrid: false, nticks: 5 }, yaxis: { title: { text: "€" } } },
  };
}

try {
  await draw(plot, figure);
  // The admin switches theme by a class.
  new MutationObserver(() => draw(plot, figure)).observe(document.documentElement, { attributeFilter: ["class"] });
} catch (error) {
  giveUp(plot, error);
}
