// The seven day cards, and closing a day.
import { hoursOf, sum } from "./day-rules.js";
import { roundedKwh } from "./numbers.js";
import { drawDay, say } from "./planner.js";

const signedPercent = new Intl.NumberFormat(document.documentElement.lang, { style: "percent", signDisplay: "exceptZero" });

export function mountDays(list, status, store, planner, openTools) {
  const { word, dayNames, inForceWh } = planner;
  const beforeClosing = new Map();

  function close(day) {
    beforeClosing.set(day, hoursOf(store.values, day));
    planner.write(planner.closedWh(day), day);
    const nightRunsOn = day < 6 && hoursOf(store.values, day + 1)[0] > 1.5 * planner.closedWh(day)[0];
    const said = [word("closed", { day: dayNames[day], total: roundedKwh(sum(planner.closedWh(day))) }), planner.keepToOneWeek()];
    return nightRunsOn ? [...said, word("nightRunsOn", { day: dayNames[day + 1] })] : said;
  }

  function reopen(day) {
    if (beforeClosing.has(day)) return [word("reopened", { day: dayNames[day] }), planner.write(beforeClosing.get(day), day)];
    // It came closed, so it takes after the nearest day that is really worked.
    for (const weekWh of [store.values, planner.suggestionWh, inForceWh].filter(Boolean)) {
      const totalsWh = dayNames.map((_, other) => sum(hoursOf(weekWh, other)));
      const halfwayWh = (Math.max(...totalsWh) + sum(planner.closedWh(day))) / 2;
      const worked = [...dayNames.keys()].filter((other) => totalsWh[other] > halfwayWh && !planner.isClosed(weekWh, other));
      const [other] = worked.sort((one, another) => Math.abs(one - day) - Math.abs(another - day));
      if (other === undefined) continue;
      return [word("reopenedLike", { day: dayNames[day], other: dayNames[other] }), planner.write(hoursOf(weekWh, other), day)];
    }
    return [word("noOpenDay")];
  }

  [...list.children].forEach((card, day) => {
    const toggle = card.querySelector("[data-close]");
    toggle.addEventListener("click", () => say(status, planner.isClosed(store.values, day) ? reopen(day) : close(day)));
    card.querySelector("[data-adjust]").addEventListener("click", () => openTools(day));
    store.subscribe((values) => {
      const [hoursWh, beforeWh] = [hoursOf(values, day), hoursOf(inForceWh, day)];
      const change = sum(hoursWh) / sum(beforeWh) - 1;
      toggle.setAttribute("aria-pressed", planner.isClosed(values, day));
      card.querySelector("[data-energy]").textContent = roundedKwh(sum(hoursWh));
      card.querySelector("[data-shift]").textContent = Number.isFinite(change) && Math.abs(change) >= 0.005 ? signedPercent.format(change) : "";
      drawDay(card.querySelector("svg"), hoursWh, beforeWh, Math.max(1, ...values, ...inForceWh));
    });
  });
  // What was said of one change is not true after the next, or after an undo.
  store.subscribe(() => say(status, []));
}
