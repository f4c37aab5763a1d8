// <energy-chart>: being an element, it draws itself whenever it enters the page, by a page load or by a swap.
import { draw, erase } from "./charts.js";
import { amounts, barsOf, notesOn } from "./energy-bars.js";
import { energyFigure, seriesOf } from "./energy-figure.js";

function element(tag, content, properties = {}) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(content);
  return made;
}

function fillTable(table, bars, chart) {
  const amount = amounts(chart.byDay ? 0 : 1);
  const series = seriesOf(bars, chart);
  const columns = ["energy", "plan", "tolerance", "compared"].filter((key) => series.includes(key));
  const value = (bar, key) => (key === "tolerance" && bar.plan !== null ? `${amount(bar.lowest)}–${amount(bar.highest)}` : amount(bar[key] ?? null));
  const heading = (key) => element("th", chart.words[key], { scope: "col", className: columns.includes(key) ? "number" : "" });
  table.createTHead().insertRow().append(...["when", ...columns, "notes"].map(heading));
  const body = table.createTBody();
  for (const bar of bars) {
    body.insertRow().append(
      element("th", bar.link ? element("a", bar.name, { href: bar.link }) : bar.name, { scope: "row" }),
      ...columns.map((key) => element("td", value(bar, key), { className: "number" })),
      element("td", notesOn(bar, chart).join(" · ")),
    );
  }
}

class EnergyChart extends HTMLElement {
  async connectedCallback() {
    const chart = JSON.parse(this.querySelector("script").textContent);
    const bars = barsOf(chart);
    const [plot, table] = [this.querySelector(".chart"), this.querySelector("table")];
    const key = seriesOf(bars, chart).map((series) => {
      const item = element("li", chart.words[series]);
      item.dataset.series = series;
      return item;
    });
    this.querySelector(".chart-key").replaceChildren(...key);
    this.toggleAttribute("data-opens-days", Boolean(chart.dayLink));
    this.querySelector("details").ontoggle = () => table.tHead ?? fillTable(table, bars, chart);
    try {
      await draw(plot, () => energyFigure(bars, chart, plot.clientWidth));
    } catch (error) {
      plot.hidden = true;
      this.querySelector("[role=alert]").hidden = false;
      console.error(error);
      return;
    }
    if (chart.dayLink && this.isConnected) {
      plot.on("plotly_click", ({ points }) => {
        this.dispatchEvent(new CustomEvent("open-day", { bubbles: true, detail: bars[points[0].x].link }));
      });
    }
  }

  disconnectedCallback() {
    erase(this.querySelector(".chart"));
  }
}

customElements.define("energy-chart", EnergyChart);
