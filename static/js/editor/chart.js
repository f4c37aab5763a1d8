// The curve as it is typed, with its tolerance band and the maximum power.
import { colour, draw } from "../charts.js";

export function mountChart(element, store, sheet, recent = []) {
  let frame;
  store.subscribe(() => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(() => draw(element, () => figure(store.values, sheet, recent)));
  });
}

// For drawing only: the hours are judged on the server.
function marginWh(planWh, maxWh, percent) {
  return Math.floor(Math.max(planWh * percent.plan, maxWh * percent.power) / 100);
}

function figure(values, { days, baselineWh, words }, recent) {
  const dayOf = (slot) => days[Math.floor(slot / 24)];
  const hours = values.map((_, slot) => `${dayOf(slot).name} ${String(slot % 24).padStart(2, "0")}:00`);
  const edge = (side, sign) =>
    values.map((planWh, slot) =>
      planWh === null ? null : Math.max(0, planWh + sign * marginWh(planWh, dayOf(slot).maxWh, dayOf(slot)[side])),
    );
  // A step lasts until the next point, so the last hour needs one more to end on.
  const steps = (seriesWh, { line, ...trace }) => ({
    x: [...hours, " "],
    y: [...seriesWh, seriesWh.at(-1)].map((energyWh) => (energyWh === null ? null : energyWh / 1000)),
    mode: "lines",
    line: { shape: "hv", width: 0, ...line },
    hovertemplate: "%{y:,.3~f} kWh",
    ...trace,
  });
  const band = { name: words.tolerance, connectgaps: true, line: { color: colour("tolerance") } };
  return {
    data: [
      ...recent.map((valuesWh, place) =>
        steps(valuesWh, {
          name: words.recent,
          showlegend: place === 0,
          opacity: 0.3,
          hoverinfo: "skip",
          hovertemplate: null,
          line: { color: colour("consumption"), width: 1 },
        }),
      ),
      steps(edge("below", -1), { ...band, showlegend: false }),
      steps(edge("above", 1), { ...band, fill: "tonexty", fillcolor: colour("tolerance") }),
      steps(values.map((_, slot) => dayOf(slot).maxWh), {
        name: "PM",
        showlegend: false,
        line: { color: colour("muted"), width: 1, dash: "dash" },
      }),
      steps(baselineWh, {
        name: words.baseline,
        visible: values.some((value, slot) => value !== baselineWh[slot]),
        line: { color: colour("comparison"), width: 1.5, dash: "dot" },
      }),
      steps(values, { name: words.curve, line: { color: colour("plan"), width: 2 } }),
    ],
    layout: {
      legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", traceorder: "reversed", itemclick: false, itemdoubleclick: false },
      annotations: [{ text: "PM", xref: "paper", x: 1, y: days.at(-1).maxWh / 1000, yanchor: "top", showarrow: false }],
      xaxis: {
        type: "category",
        range: [0, hours.length],
        tickvals: days.map((_, day) => hours[24 * day]),
        ticktext: days.map((day) => day.name),
        ticklabelposition: "outside right",
        tickangle: 0,
      },
    },
  };
}
