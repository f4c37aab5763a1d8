// Replacing the whole week: with the suggestion, the curve in force, a real week or a template.
import { same } from "./day-rules.js";
import { say } from "./planner.js";

export function mountStarts(section, dialog, status, store, planner) {
  const { word, suggestionWh } = planner;
  const list = dialog.querySelector("[data-templates]");
  const dialogStatus = dialog.querySelector("[role=status]");

  function load(valuesWh, ...notes) {
    const clipped = planner.write(valuesWh);
    dialog.close();
    say(status, [...notes, clipped], { warning: Boolean(clipped) || valuesWh.includes(null) });
  }

  function on(target, type, action) {
    target.addEventListener(type, async (event) => {
      event.preventDefault();
      say(dialogStatus, []);
      try {
        await action(event.target);
      } catch (error) {
        say(dialogStatus, [error.message], { warning: true });
      }
    });
  }

  const listTemplates = async (change) => (list.innerHTML = await planner.ask("templates", change, { post: Boolean(change) }));

  on(section.querySelector("[data-others]"), "click", () => {
    dialog.showModal();
    return listTemplates();
  });
  on(dialog.querySelector("[data-in-force]"), "click", () => load(planner.inForceWh, word("inForce")));
  on(dialog.querySelector("[data-past]"), "submit", async (form) => {
    const { valuesWh, notes } = JSON.parse(await planner.ask("past", new FormData(form)));
    load(valuesWh, ...notes);
  });
  on(dialog.querySelector("[data-save]"), "submit", async (form) => {
    await listTemplates({ name: form.elements.name.value, values_wh: store.values.join() });
    say(dialogStatus, [word("saved")]);
    form.reset();
  });
  on(list, "click", async (target) => {
    const chosen = target.closest("button")?.dataset;
    if (!chosen) return;
    const row = target.closest("[data-name]").dataset;
    if (chosen.values) return load(chosen.values.split(",").map(Number), word("template", row));
    if (!confirm(word("confirmDelete", row))) return;
    await listTemplates({ delete: chosen.delete });
    dialog.querySelector("h3").focus();
  });

  if (!suggestionWh) return;
  const button = section.querySelector("[data-suggestion]");
  button.addEventListener("click", () => load(suggestionWh, word("suggestion"), planner.suggestedClosed.length && planner.keepToOneWeek()));
  store.subscribe((values) => {
    section.querySelector("[data-in-use]").hidden = !same(values, suggestionWh);
    button.classList.toggle("primary", same(values, planner.inForceWh));
  });
}
