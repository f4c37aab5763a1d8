// The header's menus are <details> and work without this. It closes them as menus close, and reports lost requests.
const openMenu = () => document.querySelector(".site-menu[open]");

for (const type of ["click", "focusin"]) {
  document.addEventListener(type, ({ target }) => {
    const menu = openMenu();
    if (menu && !menu.contains(target)) menu.open = false;
  });
}

document.addEventListener("keydown", ({ key }) => {
  const menu = openMenu();
  if (key !== "Escape" || !menu) return;
  menu.open = false;
  menu.querySelector("summary").focus();
});

// htmx leaves the page as it was when a request fails, which would look like a dead button.
const failure = document.getElementById("request-failed");
document.addEventListener("htmx:sendError", () => (failure.hidden = false));
document.addEventListener("htmx:responseError", () => (failure.hidden = false));
document.addEventListener("htmx:beforeRequest", () => (failure.hidden = true));
