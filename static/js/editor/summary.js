// Totals, the count of changed hours, and a warning before unconfirmed work is left behind.
import { hoursOf, sum } from "./day-rules.js";
import { roundedKwh } from "./numbers.js";

export function mountSummary(root, store, { baselineWh }) {
  const changedHours = () => store.values.filter((value, slot) => value !== baselineWh[slot]).length;
  const badge = root.querySelector("[data-changed]");
  store.subscribe((values) => {
    root.querySelector("[data-total]").textContent = roundedKwh(sum(values));
    root.querySelectorAll("[data-day-total]").forEach((cell, day) => {
      cell.textContent = roundedKwh(sum(hoursOf(values, day)));
    });
    if (!badge) return;
    badge.hidden = !changedHours();
    badge.querySelector("span").textContent = changedHours();
  });

  let sending = false;
  root.addEventListener("submit", () => (sending = true));
  addEventListener("pageshow", () => (sending = false));
  addEventListener("beforeunload", (event) => {
    if (!root.querySelector("#curve-form:not([data-kept])")) return; // A kept draft, or a page that edits nothing.
    if (changedHours() && !sending) event.preventDefault();
  });
}
