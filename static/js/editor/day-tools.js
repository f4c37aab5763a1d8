// The dialog that adjusts one day. Returns the function that opens it.
import { hoursOf, scaled, shiftOf, sum, withEdgeMoved, withTotal } from "./day-rules.js";
import { readWh, roundedKwh, writeKwh } from "./numbers.js";
import { drawDay, say } from "./planner.js";

export function mountDayTools(dialog, store, sheet, planner) {
  const { word, dayNames } = planner;
  const status = dialog.querySelector("[role=status]");
  const fields = (tool) => dialog.querySelector(`[data-tool=${tool}]`).elements;
  const hoursWh = () => hoursOf(store.values, day);
  let day = 0;

  function moveEdge({ from, to }) {
    if (from.value === to.value) return { fault: word("noRoom") };
    return { valuesWh: withEdgeMoved(hoursWh(), Number(from.value), Number(to.value)) };
  }

  // Each gives the day's new values, with any note, or the fault that stops it.
  const tools = {
    like: ({ other }) => ({ valuesWh: hoursOf(store.values, Number(other.value)) }),
    start: moveEdge,
    end: moveEdge,
    scale({ percent }, button) {
      const size = readWh(percent.value.replace("%", ""), sheet.decimalMark) / 1000;
      const change = size * Number(button.value);
      return size > 0 && change >= -100 ? { valuesWh: scaled(hoursWh(), change) } : { fault: word("badPercent") };
    },
    total({ total }) {
      const totalWh = readWh(total.value, sheet.decimalMark);
      if (!(totalWh >= 0)) return { fault: sheet.words.faults[totalWh < 0 ? "negative" : totalWh] };
      const valuesWh = withTotal(hoursWh(), totalWh, planner.maxWh(day));
      if (sum(valuesWh) < totalWh) return { valuesWh, note: word("stopped", { total: roundedKwh(sum(valuesWh)) }) };
      const count = valuesWh.filter((energyWh) => energyWh === planner.maxWh(day)).length;
      return { valuesWh, note: count ? word("clipped", { count }) : "" };
    },
  };

  const totalSentence = () => word("adjusted", { day: dayNames[day], total: roundedKwh(sum(hoursWh())) });

  function show() {
    drawDay(dialog.querySelector("svg"), hoursWh(), hoursOf(planner.inForceWh, day), Math.max(1, ...store.values, ...planner.inForceWh));
    fields("total").total.value = writeKwh(sum(hoursWh()), sheet.decimalMark);
    for (const [edge, hour] of Object.entries(shiftOf(hoursWh()))) fields(edge).from.value = fields(edge).to.value = hour;
  }

  for (const select of dialog.querySelectorAll("[name=from], [name=to]")) {
    for (let hour = 0; hour <= 24; hour++) select.add(new Option(`${String(hour).padStart(2, "0")}:00`, hour));
  }
  dialog.addEventListener("submit", (event) => {
    const { tool } = event.target.dataset;
    if (!tool) return;
    event.preventDefault();
    const { valuesWh, note, fault } = store.values.includes(null) ? { fault: word("unreadable") } : tools[tool](fields(tool), event.submitter);
    if (fault) return say(status, [fault], { warning: true });
    const wasClosed = planner.isClosed(store.values, day);
    const limited = planner.write(valuesWh, day) || note;
    const reach = !wasClosed && planner.isClosed(store.values, day) && planner.keepToOneWeek();
    show();
    say(status, [totalSentence(), limited, reach], { warning: Boolean(limited) });
  });

  return (chosen) => {
    day = chosen;
    dialog.querySelector("h2").textContent = dayNames[day];
    const { other } = fields("like");
    for (const option of other.options) option.disabled = option.index === day;
    other.value = day ? day - 1 : 1;
    show();
    say(status, [totalSentence()]);
    dialog.showModal();
  };
}
