// The table of hours by days: its heat map and, where it has fields, typing and moving about.
import { readWh, writeKwh } from "./numbers.js";

const MOVES = { ArrowUp: -1, ArrowDown: 1, ArrowLeft: -24, ArrowRight: 24 };
const WIDEST_DIGITS = 11;

export function mountGrid(table, store, sheet) {
  const cells = [];
  for (const cell of table.querySelectorAll("[data-slot]")) cells[cell.dataset.slot] = cell;
  store.subscribe((values) => shade(cells, values, sheet));
  if (!table.querySelector("input")) return;
  const inputs = cells.map((cell) => cell.querySelector("input"));
  bindTyping(table, inputs, store, sheet);
  bindMovement(table, inputs);
}

const maxWh = (sheet, slot) => sheet.days[Math.floor(slot / 24)].maxWh;

function shade(cells, values, sheet) {
  const peakWh = Math.max(1, ...values.filter((value, slot) => value <= maxWh(sheet, slot)));
  cells.forEach((cell, slot) => {
    cell.style.setProperty("--heat", Math.min(1, Math.max(0, values[slot] / peakWh)));
    cell.classList.toggle("changed", values[slot] !== sheet.baselineWh[slot]);
  });
}

function bindTyping(table, inputs, store, sheet) {
  const message = document.getElementById("grid-fault");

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

  table.addEventListener("input", ({ target }) => store.update([typedChange(inputs.indexOf(target))], table));
  table.addEventListener("focusin", showFaults);
  store.subscribe((values, { slots, source }) => {
    if (source !== table) {
      for (const slot of slots) inputs[slot].value = values[slot] === null ? "" : writeKwh(values[slot], sheet.decimalMark);
    }
    table.style.setProperty("--digits", Math.min(WIDEST_DIGITS, Math.max(...inputs.map((input) => input.value.length))));
    showFaults();
  });
  // Whatever was typed before this script arrived.
  store.update(inputs.map((_, slot) => typedChange(slot)), table);
}

// The grid is one stop for the Tab key. Down from 23:00 leads into the next day, as time does.
function bindMovement(table, inputs) {
  const rest = (at) => inputs.forEach((input) => (input.tabIndex = input === at ? 0 : -1));
  rest(inputs[0]);
  table.addEventListener("focusin", ({ target }) => {
    rest(target);
    target.select();
  });
  table.addEventListener("keydown", (event) => {
    const step = stepOf(event);
    if (!step) return;
    event.preventDefault();
    inputs[inputs.indexOf(event.target) + step]?.focus();
  });
}

function stepOf({ key, target, shiftKey, altKey, ctrlKey, metaKey }) {
  if (key === "Enter") return shiftKey ? -1 : 1;
  if (shiftKey || altKey || ctrlKey || metaKey) return 0;
  // Inside a value, left and right move the caret until it reaches the edge.
  if (key === "ArrowLeft" && target.selectionStart > 0) return 0;
  if (key === "ArrowRight" && target.selectionEnd < target.value.length) return 0;
  return MOVES[key] ?? 0;
}
