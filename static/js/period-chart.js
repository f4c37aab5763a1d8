// Bars by day or month, with a year before as dots and limits as lines. Values are decimal strings, or null if unknown.
import { colour, draw } from "./charts.js";

const BAR_COLOURS = ["consumption", "plan", "line-strong", "accent-soft"];
const LIMIT_STYLES = [["muted", "solid"], ["warning", "dash"], ["danger", "dot"]];
const chart = JSON.parse(document.getElementById("period-chart-data").textContent);

const traces = (series, style) =>
  Object.entries(series ?? {})
    .filter(([, values]) => values.some((value) => value !== null))
    .map(([name, values], index) => ({
      name,
      x: chart.labels,
      y: values.map((value) => (value === null ? null : Number(value))),
      hovertemplate: `%{y:,.${chart.places}f} ${chart.unit}`,
      ...style(index),
    }));

const shade = (x) => ({ type: "rect", layer: "below", yref: "paper", x0: x - 0.5, x1: x + 0.5, y0: 0, y1: 1, line: { width: 0 }, fillcolor: colour("warning-soft") });

draw(document.getElementById("period-chart"), () => ({
  data: [
    ...traces(chart.bars, (index) => ({ type: "bar", marker: { color: colour(BAR_COLOURS[index % BAR_COLOURS.length]) } })),
    ...traces(chart.compared, () => ({ mode: "markers", marker: { color: colour("comparison"), size: 9, line: { color: colour("surface"), width: 1.5 } } })),
    ...traces(chart.limits, (index) => ({ mode: "lines", line: { color: colour(LIMIT_STYLES[index][0]), dash: LIMIT_STYLES[index][1], width: 1.5, shape: "hvh" } })),
  ],
  layout: {
    barmode: "stack",
    shapes: (chart.missing ?? []).flatMap((isMissing, x) => (isMissing ? [shade(x)] : [])),
    xaxis: { type: "category", showgrid: false, nticks: 6, range: [-0.5, chart.labels.length - 0.5] },
    yaxis: { title: { text: chart.unit } },
  },
}));
