// What the admin's borrowed widgets leave undone.
addEventListener("load", () => {
  // Select2 replaces a labelled <select> with boxes that have no name.
  for (const select of document.querySelectorAll("select.select2-hidden-accessible")) {
    for (const box of select.nextElementSibling.querySelectorAll("[role=combobox], [role=textbox], [role=searchbox]")) {
      box.removeAttribute("aria-labelledby");
      box.ariaLabel = select.labels[0]?.textContent.trim();
    }
  }
});

addEventListener("change", ({ target }) => {
  if (target.id !== "action-toggle") return;
  for (const box of document.querySelectorAll(".action-select")) box.checked = target.checked;
});
