// Fill, scale, undo and redo, from the toolbar and from the keyboard.
import { readWh } from "./numbers.js";
import { dayOf, hourOf } from "./selection.js";

export function mountCommands(section, { store, sheet, selection, report, typing }) {
  const amount = section.querySelector("#grid-amount");
  const button = (name) => section.querySelector(`[data-command=${name}]`);

  function apply(action, valueOf, run) {
    const changes = selection.slots.map((slot) => [slot, valueOf(slot)]);
    store.update(changes, section, run);
    report.done(action, changes.length);
  }

  // In a single row or column, the values come from the one before it.
  function fillFrom(positionOf, stride) {
    const [first, last] = [positionOf(selection.slots[0]), positionOf(selection.slots.at(-1))];
    const origin = first === last ? Math.max(0, first - 1) : first;
    apply("filled", (slot) => store.values[slot - stride * (positionOf(slot) - origin)]);
  }

  function withAmount(text, least, tooLow, use) {
    const thousandths = readWh(text, sheet.decimalMark);
    if (typeof thousandths === "number" && thousandths >= least) return use(thousandths);
    report.refused(thousandths === "empty" ? report.words.noAmount : (sheet.words.faults[thousandths] ?? tooLow));
    amount.focus();
  }

  function travel(action, slots) {
    if (slots.length) report.done(action, slots.length);
  }

  const negative = sheet.words.faults.negative;
  const commands = {
    undo: () => travel("undone", store.undo()),
    redo: () => travel("redone", store.redo()),
    fill: () => withAmount(amount.value, 0, negative, (energyWh) => apply("filled", () => energyWh)),
    scale: () =>
      withAmount(amount.value.replace(/^\s*\+|%\s*$/g, ""), -100_000, negative, (change) =>
        apply("scaled", (slot) => store.values[slot] && Math.round((store.values[slot] * (100_000 + change)) / 100_000)),
      ),
  };
  const keys = {
    z: (event) => (event.shiftKey ? commands.redo() : commands.undo()),
    y: commands.redo,
    d: () => fillFrom(hourOf, 1),
    r: () => fillFrom(dayOf, 24),
    enter() {
      const energyWh = store.values[selection.anchor];
      if (energyWh === null) report.refused(sheet.words.faults.notANumber);
      else apply("filled", () => energyWh, typing.run);
    },
  };

  for (const [name, command] of Object.entries(commands)) button(name).addEventListener("click", command);
  document.addEventListener("keydown", (event) => {
    const key = event.key?.toLowerCase();
    const inGrid = event.target.matches("[data-slot] input");
    // Undo also serves the other tools, but leaves their text fields their own.
    const applies = inGrid || (["z", "y"].includes(key) && !event.target.matches("input, textarea"));
    if ((event.ctrlKey || event.metaKey) && !event.altKey && applies && keys[key]) keys[key](event);
    else if (inGrid && key === "delete" && selection.slots.length > 1) apply("filled", () => 0);
    else if (event.target === amount && key === "enter") (/^\s*[-−+]|%/.test(amount.value) ? commands.scale : commands.fill)();
    else return;
    event.preventDefault();
  });
  // Not `disabled`, which would drop the focus at the last step.
  store.subscribe(() => {
    button("undo").setAttribute("aria-disabled", !store.canUndo);
    button("redo").setAttribute("aria-disabled", !store.canRedo);
  });
}
