// Bars of consumption under the plan and its tolerance band. A chart by day counts deviating hours in a strip below.
import { colour, shade, unitLabel } from "./charts.js";
import { amounts, dates, isPartial, notesOn } from "./energy-bars.js";

// The series that this chart has, in the order of its key.
export function seriesOf(bars, { byDay }) {
  const tests = {
    energy: (bar) => bar.energy !== null,
    plan: (bar) => bar.plan !== null,
    tolerance: (bar) => bar.plan !== null,
    deviating: (bar) => byDay && bar.above + bar.below > 0,
    above: (bar) => !byDay && bar.above,
    below: (bar) => !byDay && bar.below,
    estimated: (bar) => bar.estimated,
    incomplete: isPartial,
    missing: (bar) => bar.missing,
    compared: (bar) => bar.compared !== null,
  };
  return Object.keys(tests).filter((key) => bars.some(tests[key]));
}

function runs(bars, test) {
  const found = [];
  for (const bar of bars.filter(test)) {
    if (found.at(-1)?.at(-1).x === bar.x - 1) found.at(-1).push(bar);
    else found.push([bar]);
  }
  return found;
}

// A line that holds each value across the whole width of its bar.
const steps = (bars, key) => ({
  x: bars.flatMap((bar) => [bar.x - 0.5, bar.x + 0.5]),
  y: bars.flatMap((bar) => [bar[key], bar[key]]),
});

function band(run) {
  const [top, bottom] = [steps(run, "highest"), steps(run, "lowest")];
  const outline = { x: [...top.x, ...bottom.x.reverse()], y: [...top.y, ...bottom.y.reverse()] };
  return { ...outline, mode: "none", fill: "toself", fillcolor: colour("tolerance") };
}

function marks(bars, height, symbol, size, token) {
  const marker = { symbol, size, color: colour(token), line: { color: colour("surface"), width: 1 } };
  return { x: bars.map((bar) => bar.x), y: bars.map(height), mode: "markers", cliponaxis: false, marker };
}

function consumption(bars, byDay) {
  const [normal, deviation, surface] = ["consumption", "deviation", "surface"].map(colour);
  const colours = bars.map((bar) => (!byDay && bar.above + bar.below ? deviation : normal));
  const marker = {
    color: bars.map((bar) => (isPartial(bar) ? surface : colours[bar.x])),
    opacity: bars.map((bar) => (colours[bar.x] === normal ? 0.55 : 0.85)),
    line: { color: normal, width: bars.map((bar) => (isPartial(bar) ? 1 : 0)) },
  };
  if (bars.some((bar) => bar.estimated)) {
    const shape = bars.map((bar) => (bar.estimated ? "/" : ""));
    marker.pattern = { shape, fillmode: "replace", fgcolor: colours, bgcolor: surface, size: 5, solidity: 0.6 };
  }
  return { type: "bar", x: bars.map((bar) => bar.x), y: bars.map((bar) => bar.energy), marker };
}

// One invisible trace carries every tooltip, so that a bar with no reading has one too.
function tooltips(bars, chart) {
  const { words } = chart;
  const amount = amounts(chart.byDay ? 0 : 1);
  const text = bars.map((bar) =>
    [
      `<b>${bar.name}</b>`,
      ...["energy", "plan", "compared"].filter((key) => bar[key] !== null).map((key) => `${words[key]}: ${amount(bar[key])} kWh`),
      ...(bar.plan === null ? [] : [`${words.tolerance}: ${amount(bar.lowest)}–${amount(bar.highest)}`]),
      ...notesOn(bar, chart),
    ].join("<br>"),
  );
  const y = bars.map((bar) => bar.energy ?? bar.plan ?? 0);
  return { x: bars.map((bar) => bar.x), y, text, mode: "markers", marker: { opacity: 0 }, hoverinfo: "text" };
}

function ticks(bars, dayCount, widthPx) {
  const midnights = bars.filter((bar) => !bar.hour || bar.hour === "00:00");
  const [marked, parts, labelPx] =
    dayCount === 1 ? [bars.filter((bar) => parseInt(bar.hour, 10) % 3 === 0), null, 55]
    : dayCount <= 7 ? [midnights, widthPx < 600 ? { weekday: "short" } : { weekday: "short", day: "numeric" }, 30]
    : dayCount <= 62 ? [midnights.filter((bar) => bar.day.getUTCDay() === 1), { weekday: "short", day: "numeric" }, 50]
    : [midnights.filter((bar) => bar.day.getUTCDate() === 1), { month: "short" }, 40];
  const every = Math.ceil((marked.length * labelPx) / Math.max(widthPx - 60, labelPx));
  const shown = marked.filter((_, index) => index % every === 0);
  return {
    tickvals: shown.map((bar) => bar.x),
    ticktext: shown.map((bar) => (parts ? dates(parts).format(bar.day) : bar.hour.slice(0, 5))),
  };
}

export function energyFigure(bars, chart, widthPx) {
  const series = seriesOf(bars, chart);
  const barPx = widthPx / bars.length;
  const markPx = Math.min(13, Math.max(7, barPx * 1.5));
  const linePx = barPx < 1.5 ? 0.6 : barPx < 4 ? 1.5 : 2;
  const where = (key) => bars.filter((bar) => bar[key]);
  const hasStrip = series.includes("deviating");
  const traces = [
    consumption(bars, chart.byDay),
    ...runs(bars, (bar) => bar.plan !== null).map(band),
    { ...steps(bars, "plan"), mode: "lines", line: { color: colour("plan"), width: linePx } },
    marks(where("missing"), () => 0, "x", markPx, "warning"),
  ];
  if (series.includes("compared")) {
    traces.push({ ...steps(bars, "compared"), mode: "lines", line: { color: colour("ink"), width: linePx * 0.75, dash: "2px,2px" } });
  }
  if (hasStrip) {
    const y = bars.map((bar) => bar.above + bar.below);
    traces.push({ type: "bar", x: bars.map((bar) => bar.x), y, yaxis: "y2", marker: { color: colour("deviation") } });
  } else {
    traces.push(marks(where("above"), (bar) => bar.energy, "triangle-up", markPx, "deviation"));
    traces.push(marks(where("below"), (bar) => bar.energy, "triangle-down", markPx, "deviation"));
  }
  const strip = { domain: [0, 0.16], range: [0, 25], tickvals: [0, 24], ticktext: ["0", "24 h"], fixedrange: true, zeroline: false, gridcolor: colour("line") };
  return {
    data: [tooltips(bars, chart), ...traces.map((trace) => ({ ...trace, hoverinfo: "skip" }))],
    layout: {
      showlegend: false,
      hovermode: "x",
      hoverdistance: -1,
      hoversubplots: "axis",
      bargap: barPx < 4 ? 0 : 0.18,
      ...unitLabel("kWh"),
      shapes: runs(bars, (bar) => bar.missing).map((run) => shade(run[0].x, run.at(-1).x)),
      xaxis: { range: [-0.5, bars.length - 0.5], tickangle: 0, showgrid: chart.days.length > 1, anchor: hasStrip ? "y2" : "y", ...ticks(bars, chart.days.length, widthPx) },
      yaxis: { domain: [hasStrip ? 0.23 : 0, 1] },
      ...(hasStrip && { yaxis2: strip }),
    },
  };
}
