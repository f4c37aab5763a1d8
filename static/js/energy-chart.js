// <energy-chart>: being an element, it draws itself whenever it enters the page, by a page load or by a swap.
import { draw, erase, giveUp } from "./charts.js";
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
  const notes = bars.some((bar) => notesOn(bar, chart).length) ? ["notes"] : [];
  const name = (bar) => (chart.days.length === 1 ? bar.hour : bar.name);
  table.createTHead().insertRow().append(...["when", ...columns, ...notes].map(heading));
  const body = table.createTBody();
  for (const bar of bars) {
    body.insertRow().append(
      element("th", bar.link ? element("a", name(bar), { href: bar.link }) : name(bar), { scope: "row" }),
      ...columns.map((key) => element("td", value(bar, key), { className: "number" })),
      ...notes.map(() => element("td", notesOn(bar, chart).join(" · "))),
    );
  }
}

// Whoever reads the table keeps it when a swap brings the next period, or newer readings.
let tableIsOpen = false;

class EnergyChart extends HTMLElement {
  async connectedCallback() {
    const chart = JSON.parse(this.querySelector("script").textContent);
    const bars = barsOf(chart);
    const [plot, details, table] = [".chart", "details", "table"].map((part) => this.querySelector(part));
    const key = seriesOf(bars, chart).map((series) => {
      const item = element("li", chart.words[series]);
      item.dataset.series = series;
      return item;
    });
    this.querySelector(".chart-key").replaceChildren(...key);
    this.toggleAttribute("data-opens-days", Boolean(chart.dayLink));
    details.ontoggle = () => {
      tableIsOpen = details.open;
      if (!table.tHead) fillTable(table, bars, chart);
    };
    details.open = tableIsOpen;
    try {
      await draw(plot, () => energyFigure(bars, chart, plot.clientWidth));
    } catch (error) {
      giveUp(plot, error);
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
