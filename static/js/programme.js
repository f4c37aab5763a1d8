// The summed programme as a line over bars of consumption. Where readings lack, a dotted line is what the bars answer to.
import { colour, draw } from "./charts.js";

const chart = JSON.parse(document.getElementById("programme-data").textContent);
const plot = document.getElementById("programme-chart");
// The admin's frame does not say where Plotly is.
document.body.dataset.plotly = plot.dataset.plotly;

function figure() {
  const weekday = new Intl.DateTimeFormat(document.documentElement.lang, { weekday: "short", timeZone: "UTC" });
  const trace = (key) => ({ y: chart[key], name: chart.words[key], hovertemplate: "%{y:,.0f} kWh" });
  const line = (key, style) => ({ ...trace(key), mode: "lines", line: { shape: "hvh", width: 2, ...style } });
  const bars = { ...trace("energy"), type: "bar", marker: { color: colour("consumption"), opacity: 0.55 } };
  const isPartial = chart.read.some((count, hour) => count > 0 && count < chart.planned[hour]);
  return {
    data: [
      ...(chart.read.some(Boolean) ? [bars] : []),
      ...(isPartial ? [line("compared", { color: colour("ink"), dash: "2px,2px" })] : []),
      { ...line("plan", { color: colour("plan") }), text: chart.hours, hovertemplate: "%{y:,.0f} kWh<br>%{text}" },
    ],
    layout: {
      bargap: 0,
      xaxis: {
        tickvals: chart.dayStarts,
        ticktext: chart.days.map((day) => weekday.format(new Date(day))),
        unifiedhovertitle: { text: " " },
      },
      yaxis: { title: { text: "kWh" } },
    },
  };
}

try {
  await draw(plot, figure);
  // The admin switches theme by a class.
  new MutationObserver(() => draw(plot, figure)).observe(document.documentElement, { attributeFilter: ["class"] });
} catch (error) {
  plot.hidden = true;
  document.getElementById("programme-error").hidden = false;
  console.error(error);
}
