// Small mends to the admin's menu and to its borrowed widgets.

// Select2 replaces a labelled <select> with boxes that have no name.
function nameSearchBoxes() {
  for (const select of document.querySelectorAll("select.select2-hidden-accessible")) {
    for (const box of select.nextElementSibling.querySelectorAll("[role=combobox], [role=textbox], input")) {
      box.removeAttribute("aria-labelledby");
      box.ariaLabel = select.labels[0]?.textContent.trim();
    }
  }
}

function revealCurrentPage() {
  const menu = document.querySelector(".staff-menu-groups");
  const current = menu.querySelector("[aria-current]");
  const hidden = current?.getBoundingClientRect().bottom - menu.getBoundingClientRect().bottom;
  if (hidden > 0) menu.scrollTop += hidden + menu.clientHeight / 3;
}

// At the end of jQuery's queue, in which Select2 starts.
addEventListener("DOMContentLoaded", () => window.django?.jQuery?.(nameSearchBoxes));
addEventListener("load", revealCurrentPage);

addEventListener("change", ({ target }) => {
  if (target.id !== "action-toggle") return;
  for (const box of document.querySelectorAll(".action-select")) box.checked = target.checked;
});
