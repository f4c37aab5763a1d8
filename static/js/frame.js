// What every page shares: the header's menus, care for forms, and what htmx leaves undone.
const content = document.getElementById("content");
const failure = document.getElementById("request-failed");
const on = (type, listener) => document.addEventListener(type, listener);

// The menus are <details> and work without this. It closes them as menus close.
const openMenu = () => document.querySelector(".site-menu[open]");
for (const type of ["click", "focusin"]) {
  on(type, ({ target }) => {
    const menu = openMenu();
    if (menu && !menu.contains(target)) menu.open = false;
  });
}
on("keydown", ({ key }) => {
  const menu = openMenu();
  if (key !== "Escape" || !menu) return;
  menu.open = false;
  menu.querySelector("summary").focus();
});

// The second half of a double click would send a form again, and lose an answer that is shown only once.
on("click", (event) => {
  if (event.detail > 1 && event.target.closest("form[method=post] button")) event.preventDefault();
});

// What was typed is not carried into the other language, in which 1.500 is another number.
let hasTyped = false;
on("input", ({ target }) => {
  const isSignIn = target.matches("[autocomplete=username], [autocomplete=current-password]");
  hasTyped ||= !isSignIn && Boolean(target.form?.matches("[method=post]:not([data-autosaved])"));
});
document.querySelector(".languages")?.addEventListener("submit", (event) => {
  if (hasTyped && !confirm(event.target.dataset.question)) event.preventDefault();
});

// Staff who see the portal as a member see the member's buttons, which the server would refuse them.
const visitNote = document.getElementById("visit-note");
if (visitNote) {
  for (const button of content.querySelectorAll("button")) {
    if (button.type !== "submit" || !button.form?.matches("[method=post]")) continue;
    Object.assign(button, { disabled: true, title: visitNote.textContent });
  }
}

// htmx leaves the page as it was when a request fails, which would look like a dead button.
on("htmx:sendError", () => (failure.hidden = false));
on("htmx:responseError", () => (failure.hidden = false));
on("htmx:beforeRequest", () => (failure.hidden = true));
on("keydown", ({ key }) => key === "Escape" && (failure.hidden = true));
failure.querySelector("button").addEventListener("click", () => {
  failure.hidden = true;
  content.focus({ preventScroll: true });
});

// htmx gives focus back only to a control that has an id. Any other would send the keyboard back to the page's top.
const nameOf = (control) => control.getAttribute("aria-label") ?? control.textContent;
let focused;
on("htmx:beforeSwap", () => (focused = document.activeElement));
on("htmx:afterSettle", ({ target }) => {
  if (!focused || focused.isConnected || document.activeElement !== document.body) return;
  const successor = [...target.querySelectorAll(focused.localName)].find((each) => nameOf(each) === nameOf(focused));
  successor?.focus({ preventScroll: true });
  if (document.activeElement !== successor) content.focus({ preventScroll: true });
});
