// Bars by day or month, with a year before as dots, and plans and limits as lines.
// Values are decimal strings, or null if unknown. The key is in member/period_chart.html.
import { colour, draw, giveUp, shade, unitLabel } from "./charts.js";

// Stacked bands are all consumption, so they are shades of its colour.
const BAND_OPACITIES = [0.9, 0.6, 0.35, 0.2];
const LIMIT_STYLES = [["muted", "solid"], ["warning", "dash"], ["danger", "dot"]];
const LABEL_PX = 75;
const plot = document.getElementById("period-chart");
const chart = JSON.parse(document.getElementById("period-chart-data").textContent);

const traces = (series, style) =>
  Object.entries(series ?? {}).map(([name, values], index, all) => ({
    name,
    x: chart.labels,
    y: values.map((value) => (value === null ? null : Number(value))),
    hovertemplate: `%{y:,.${chart.places}f} ${chart.unit}`,
    ...style(index, all.length),
  }));

const bar = (index, count) => ({
  type: "bar",
  opacity: count === 1 ? 0.55 : BAND_OPACITIES[index % BAND_OPACITIES.length],
  marker: { color: colour("consumption"), line: { color: colour("surface"), width: count === 1 ? 0 : 1 } },
});
const dot = () => ({ mode: "markers", marker: { color: colour("ink"), size: 7, line: { color: colour("surface"), width: 1 } } });
const level = (token, dash) => ({ mode: "markers", marker: { color: colour(token), opacity: 0 }, line: { color: colour(token), dash, width: 2 } });

// A trace's own line would stop in the middle of the first and last bars, so the trace only carries the tooltips.
const stepLine = ({ y, line }) => ({
  type: "path",
  line,
  path: y.map((value, x) => (value === null ? "" : `${(y[x - 1] ?? null) === null ? "M" : "L"}${x - 0.5},${value}L${x + 0.5},${value}`)).join(""),
});

function figure() {
  const levels = [...traces(chart.plans, () => level("plan", "solid")), ...traces(chart.limits, (index) => level(...LIMIT_STYLES[index]))];
  const count = chart.labels.length;
  return {
    data: [...traces(chart.bars, bar), ...traces(chart.compared, dot), ...levels],
    layout: {
      barmode: "stack",
      showlegend: false,
      ...unitLabel(chart.unit),
      shapes: [...(chart.missing ?? []).flatMap((isMissing, x) => (isMissing ? [shade(x, x)] : [])), ...levels.map(stepLine)],
      xaxis: { type: "category", showgrid: false, tickangle: 0, dtick: Math.ceil((count * LABEL_PX) / plot.clientWidth), range: [-0.5, count - 0.5] },
    },
  };
}

draw(plot, figure).catch((error) => giveUp(plot, error));
