// Plotly is large, so it is fetched only by a page with a chart, after that page has been painted.
let loading;

function plotly() {
  loading ??= new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = document.body.dataset.plotly;
    script.onload = () => resolve(window.Plotly);
    script.onerror = () => {
      loading = undefined;
      reject(new Error(`Could not load ${script.src}`));
    };
    requestAnimationFrame(() => setTimeout(() => document.head.append(script)));
  });
  return loading;
}

// A token of tokens.css, resolved for the present colour scheme.
export function colour(token) {
  const probe = document.body.appendChild(document.createElement("i"));
  probe.style.color = `var(--${token})`;
  const resolved = getComputedStyle(probe).color;
  probe.remove();
  return resolved;
}

// The shape behind a run of bars that lack readings.
export function shade(first, last) {
  const place = { x0: first - 0.5, x1: last + 0.5, yref: "paper", y0: 0, y1: 1 };
  return { type: "rect", layer: "below", fillcolor: colour("warning-soft"), line: { width: 0 }, ...place };
}

// The part of a layout that writes the unit above the axis, where it takes no width from the bars.
export function unitLabel(text) {
  const place = { xref: "paper", yref: "paper", x: 0, y: 1, xanchor: "right", yanchor: "bottom", yshift: 6 };
  return { margin: { t: 24, r: 12, b: 8, l: 48 }, annotations: [{ text, showarrow: false, ...place }] };
}

function themed(layout) {
  const axis = { gridcolor: colour("line"), linecolor: colour("line"), zeroline: false, automargin: true };
  return {
    paper_bgcolor: "transparent",
    plot_bgcolor: "transparent",
    font: { family: getComputedStyle(document.body).fontFamily, color: colour("muted"), size: 13 },
    separators: document.documentElement.lang === "it" ? ",." : ".,",
    margin: { t: 8, r: 8, b: 8, l: 8 },
    hovermode: "x unified",
    hoverlabel: { bgcolor: colour("surface"), bordercolor: colour("line"), font: { color: colour("ink") } },
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", traceorder: "normal" },
    dragmode: false,
    ...layout,
    xaxis: { ...axis, fixedrange: true, ...layout.xaxis },
    yaxis: { ...axis, fixedrange: true, rangemode: "tozero", tickformat: ",~f", ...layout.yaxis },
  };
}

const figures = new WeakMap();

// Draws or redraws a `.chart` element. `figure` returns {data, layout}; it is called again when the colours change.
export async function draw(element, figure) {
  figures.set(element, figure);
  const Plotly = await plotly();
  if (!figures.has(element)) return;
  const { data, layout = {} } = figures.get(element)();
  await Plotly.react(element, data, themed(layout), { displayModeBar: false, responsive: true });
}

// Shows, in place of a chart that could not be drawn, the alert that follows it.
export function giveUp(element, error) {
  element.hidden = true;
  element.nextElementSibling.hidden = false;
  console.error(error);
}

// Frees a chart that has left the page. Plotly would otherwise keep it, listening for resizes.
export function erase(element) {
  figures.delete(element);
  window.Plotly?.purge(element);
}

matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
  for (const element of document.querySelectorAll(".chart")) {
    if (figures.has(element)) draw(element, figures.get(element));
  }
});
