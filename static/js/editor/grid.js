// The table of hours by days: its heat map and, where it has fields, everything that edits them.
import { mountCommands } from "./commands.js";
import { readWh, roundedKwh, writeKwh } from "./numbers.js";
import { createReport } from "./report.js";
import { mountSelection } from "./selection.js";
import { mountDownloads, mountTransfer } from "./transfer.js";

const WIDEST_DIGITS = 11;

export function mountGrid(table, store, sheet) {
  const cells = [];
  for (const cell of table.querySelectorAll("[data-slot]")) cells[cell.dataset.slot] = cell;
  store.subscribe((values) => shade(cells, values, sheet));
  const section = table.closest("section");
  mountDownloads(section, store);
  if (!table.querySelector("input")) return;
  const inputs = cells.map((cell) => cell.querySelector("input"));
  const report = createReport(section);
  store.subscribe(report.clear);
  for (const type of ["mousedown", "keydown"]) table.addEventListener(type, report.clear);
  const typing = bindTyping(table, inputs, store, sheet, report);
  const parts = { store, sheet, report, typing, selection: mountSelection(table, inputs, report) };
  mountCommands(section, parts);
  mountTransfer(section, parts);
}

const maxWh = (sheet, slot) => sheet.days[Math.floor(slot / 24)].maxWh;

function shade(cells, values, sheet) {
  const peakWh = Math.max(1, ...values.filter((value, slot) => value <= maxWh(sheet, slot)));
  cells.forEach((cell, slot) => {
    cell.style.setProperty("--heat", Math.min(1, Math.max(0, values[slot] / peakWh)));
    cell.classList.toggle("changed", values[slot] !== sheet.baselineWh[slot]);
  });
}

function bindTyping(table, inputs, store, sheet, report) {
  const message = document.getElementById("grid-fault");
  // One visit to a cell is one undo step.
  const typing = { run: Symbol() };

  function faultOf(slot) {
    const read = readWh(inputs[slot].value, sheet.decimalMark);
    if (typeof read === "string") return read;
    if (read < 0) return "negative";
    return read > maxWh(sheet, slot) ? "aboveMaximum" : null;
  }

  function showFaults() {
    const faults = inputs.map((_, slot) => faultOf(slot));
    inputs.forEach((input, slot) => input.setAttribute("aria-invalid", Boolean(faults[slot])));
    const focused = inputs.indexOf(document.activeElement);
    const slot = faults[focused] ? focused : faults.findIndex(Boolean);
    const text = slot < 0 ? "" : `${inputs[slot].getAttribute("aria-label")} · ${sheet.words.faults[faults[slot]]}`;
    if (message.textContent !== text) message.textContent = text;
  }

  function typedChange(slot) {
    const read = readWh(inputs[slot].value, sheet.decimalMark);
    return [slot, typeof read === "string" ? null : read];
  }

  table.addEventListener("input", ({ target }) => store.update([typedChange(inputs.indexOf(target))], table, typing.run));
  // 1.234 is a decimal number here, but says so wherever 1234 would have fitted too.
  table.addEventListener("change", ({ target }) => {
    const [slot, energyWh] = typedChange(inputs.indexOf(target));
    if (!energyWh || !/^[1-9]\d{0,2}[.,]\d{3}$/.test(target.value) || 1000 * energyWh > maxWh(sheet, slot)) return;
    report.warn(sheet.words.readAsDecimals.replace("{value}", target.value).replace("{energy}", roundedKwh(energyWh)));
  });
  table.addEventListener("focusout", () => (typing.run = Symbol()));
  table.addEventListener("focusin", showFaults);
  store.subscribe((values, { slots, source }) => {
    if (source !== table) {
      for (const slot of slots) inputs[slot].value = values[slot] === null ? "" : writeKwh(values[slot], sheet.decimalMark);
      if (slots.includes(inputs.indexOf(document.activeElement))) document.activeElement.select();
    }
    table.style.setProperty("--digits", Math.min(WIDEST_DIGITS, Math.max(...inputs.map((input) => input.value.length))));
    showFaults();
  });
  // Whatever was typed before this script arrived.
  store.update(inputs.map((_, slot) => typedChange(slot)), table);
  return typing;
}
