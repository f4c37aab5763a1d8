// Copy, paste, download and upload. Tables are read by the server, so that a paste and a file mean the same.
import { readWh, writeKwh } from "./numbers.js";
import { isPartlySelected } from "./selection.js";

const PATIENCE_MS = 30_000;

export function mountDownloads(section, store) {
  const menu = section.querySelector(".grid-file");
  store.subscribe((values) => {
    for (const link of menu.querySelectorAll("[data-format]")) {
      link.search = new URLSearchParams({ as: link.dataset.format, wh: values.join("_") });
    }
  });
  document.addEventListener("click", ({ target }) => {
    if (!menu.querySelector("summary").contains(target)) menu.open = false;
  });
  menu.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    menu.open = false;
    menu.querySelector("summary").focus();
  });
}

export function mountTransfer(section, { store, sheet, selection, report }) {
  const [table, picker] = [section.querySelector("table"), section.querySelector("[type=file]")];

  async function take(action, fields) {
    const body = new FormData();
    body.set("csrfmiddlewaretoken", picker.form.elements.csrfmiddlewaretoken.value);
    for (const [name, value] of Object.entries(fields)) body.set(name, value);
    table.setAttribute("aria-busy", true);
    const answer = await fetch(picker.dataset.url, { method: "POST", body, signal: AbortSignal.timeout(PATIENCE_MS) })
      .then((response) => response.json())
      .catch(() => ({ causes: [report.words.unreachable] }));
    table.removeAttribute("aria-busy");
    if (answer.causes) return report.refused(...answer.causes);
    store.update(answer.changes, section);
    report.done(action, answer.changes.length, answer.notes);
  }

  table.addEventListener("copy", (event) => {
    if (selection.slots.length === 1) return;
    const text = (slot) => (store.values[slot] === null ? "" : writeKwh(store.values[slot], sheet.decimalMark));
    event.clipboardData.setData("text/plain", selection.rows.map((row) => row.map(text).join("\t")).join("\n"));
    event.preventDefault();
    report.done("copied", selection.slots.length);
  });

  table.addEventListener("paste", (event) => {
    const [text, slots] = [event.clipboardData.getData("text/plain"), selection.slots];
    const single = !/[\t\n;]/.test(text.replace(/\r?\n$/, ""));
    if (single && slots.length === 1 && isPartlySelected(event.target) && !/\n/.test(text)) return;
    event.preventDefault();
    const energyWh = readWh(text, sheet.decimalMark);
    if (!single || typeof energyWh === "string" || energyWh < 0 || /[.,]\d{3}\s*$/.test(text)) {
      return take("pasted", { text, first: slots[0], last: slots.at(-1) });
    }
    store.update(slots.map((slot) => [slot, energyWh]), section);
    report.done("pasted", slots.length);
  });

  section.querySelector("[data-command=upload]").addEventListener("click", () => picker.click());
  picker.addEventListener("change", async () => {
    if (picker.files.length) await take("uploaded", { file: picker.files[0] });
    // So that the same file, once corrected, can be chosen again.
    picker.value = "";
  });
}
