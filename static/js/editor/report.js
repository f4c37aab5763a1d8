// What the grid says about the last action, on screen and to screen readers. Its words are data attributes.
export function createReport(section) {
  const [outcome, range] = [section.querySelector("#grid-report"), section.querySelector("#grid-range")];
  const words = outcome.dataset;

  function show(tone, lines) {
    outcome.className = `notice small ${tone}`;
    outcome.replaceChildren(...lines.map((textContent) => Object.assign(document.createElement("p"), { textContent })));
  }

  return {
    words,
    clear: () => outcome.replaceChildren(),
    done: (action, hours, notes = []) => show(notes.length ? "warning" : "", [`${words[action]} ${hours}`, ...notes]),
    warn: (text) => show("warning", [text]),
    refused: (...causes) => show("error", [words.unchanged, ...causes]),
    selected(hours, first, last) {
      range.textContent = hours > 1 ? `${first} – ${last} · ${words.selected} ${hours}` : "";
    },
  };
}
