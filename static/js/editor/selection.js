// A rectangle of cells, from the anchor, which has the focus, to the far corner.
export const dayOf = (slot) => Math.floor(slot / 24);
export const hourOf = (slot) => slot % 24;

const MOVES = { ArrowUp: [0, -1], ArrowDown: [0, 1], ArrowLeft: [-1, 0], ArrowRight: [1, 0] };
const between = (a, b) => Array.from({ length: Math.abs(a - b) + 1 }, (_, step) => Math.min(a, b) + step);
const within = (number, most) => Math.min(most, Math.max(0, number));

export const isPartlySelected = (input) => input.selectionEnd - input.selectionStart < input.value.length;

export function mountSelection(table, inputs, report) {
  let [anchor, corner] = [0, 0];
  const selection = {
    // A row of slots for each hour, as on screen.
    get rows() {
      const days = between(dayOf(anchor), dayOf(corner));
      return between(hourOf(anchor), hourOf(corner)).map((hour) => days.map((day) => 24 * day + hour));
    },
    get slots() {
      return this.rows.flat();
    },
    get anchor() {
      return anchor;
    },
    set(from, to = from) {
      [anchor, corner] = [from, to];
      const slots = selection.slots;
      inputs.forEach((input, slot) => {
        input.parentElement.setAttribute("aria-selected", slots.includes(slot));
        // The grid is one stop for the Tab key.
        input.tabIndex = slot === anchor ? 0 : -1;
      });
      const name = (slot) => inputs[slot].getAttribute("aria-label");
      report.selected(slots.length, name(slots[0]), name(slots.at(-1)));
    },
  };

  function focus(from, to) {
    inputs[from].focus({ preventScroll: true });
    inputs[from].select();
    selection.set(from, to);
  }

  table.addEventListener("focusin", ({ target }) => {
    if (target !== inputs[anchor]) selection.set(inputs.indexOf(target));
    target.select();
  });

  table.addEventListener("keydown", (event) => {
    const command = event.ctrlKey || event.metaKey;
    const move = moveOf(event);
    if (command && event.key.toLowerCase() === "a") focus(0, 167);
    else if (event.key === "Escape") selection.set(anchor);
    else if (!move) return;
    else if (event.shiftKey && event.key !== "Enter") {
      selection.set(anchor, moved(corner, move, command));
      inputs[corner].scrollIntoView({ block: "nearest" });
    } else {
      // Down from 23:00 leads into the next day, as time does.
      const slot = command ? moved(anchor, move, true) : anchor + 24 * move[0] + move[1];
      inputs[slot]?.focus();
      selection.set(anchor);
    }
    event.preventDefault();
  });

  let dragging = false;
  table.addEventListener("mousedown", (event) => {
    const span = spanOf(event.target);
    if (!span || event.button) return;
    dragging = true;
    // A second click in a cell places the caret.
    if (event.target === document.activeElement && !event.shiftKey) return selection.set(anchor);
    event.preventDefault();
    const from = event.shiftKey ? anchor : span[0];
    // Tapping a heading should not raise the phone's keyboard.
    if (span[0] !== span[1] && matchMedia("(pointer: coarse)").matches) selection.set(from, span[1]);
    else focus(from, span[1]);
  });
  table.addEventListener("mouseover", ({ target, buttons }) => {
    if (dragging && buttons && spanOf(target)) selection.set(anchor, spanOf(target)[1]);
  });
  addEventListener("mouseup", () => (dragging = false));

  selection.set(0);
  return selection;
}

function moved(slot, [days, hours], toEdge) {
  const stride = toEdge ? 24 : 1;
  return 24 * within(dayOf(slot) + days * stride, 6) + within(hourOf(slot) + hours * stride, 23);
}

function moveOf({ key, target, shiftKey, altKey, ctrlKey, metaKey }) {
  if (altKey) return null;
  if (key === "Enter") return ctrlKey || metaKey ? null : [0, shiftKey ? -1 : 1];
  // Inside a value, left and right move the caret until it reaches the edge.
  if (key === "ArrowLeft" && target.selectionStart > 0) return null;
  if (key === "ArrowRight" && target.selectionEnd < target.value.length) return null;
  return MOVES[key];
}

// The first and last slot that a cell or a heading stands for.
function spanOf(target) {
  const cell = target.closest("tbody td, tbody th, thead th");
  if (!cell) return null;
  const [day, hour] = [cell.cellIndex - 1, cell.parentElement.rowIndex - 1];
  return [24 * Math.max(day, 0) + Math.max(hour, 0), 24 * (day < 0 ? 6 : day) + (hour < 0 ? 23 : hour)];
}
