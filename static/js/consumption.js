// Moves between periods without leaving the page. Every link and form also works as a plain one.
const view = () => document.getElementById("consumption");

document.addEventListener("open-day", ({ detail: link }) => htmx.ajax("GET", link, { source: view() }));

// An error is shown as a page of its own.
document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (detail.target === view() && !detail.serverResponse.includes('id="consumption"')) {
    detail.shouldSwap = false;
    location.assign(detail.xhr.responseURL);
  }
});
document.addEventListener("htmx:sendError", ({ detail }) => {
  if (detail.target === view()) location.assign(detail.pathInfo.finalRequestPath);
});

// Focus stays on the control that was used, so a screen reader is told the new answer.
document.addEventListener("htmx:afterSettle", ({ target }) => {
  if (target !== view()) return;
  const parts = [...target.querySelectorAll("header .eyebrow, h1, #contrast")];
  document.getElementById("consumption-status").textContent = parts.map((part) => part.innerText).join(". ");
});
