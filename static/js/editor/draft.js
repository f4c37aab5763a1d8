// Saves the draft as it changes, says where it is kept, and keeps the page abreast of colleagues and the deadline.
import { deviceCopy, portalLink, SignedOut } from "./draft-link.js";

const [PAUSE_MS, RETRY_MS, POLL_MS] = [700, 5_000, 30_000];

export function mountDraft(store, { decimalMark }) {
  const data = JSON.parse(document.getElementById("draft-data")?.textContent ?? "null");
  if (!data) return;
  const [copy, link] = [deviceCopy(data.storageKey), portalLink(data)];
  const form = document.getElementById("curve-form");
  document.getElementById("discard-form").addEventListener("submit", copy.clear);
  if (form) autosave(form, store, copy, link, data, decimalMark);
  // The portal has kept what was posted to it.
  else if (data.wasPosted) copy.clear();
  else sendLeftover(copy, link, decimalMark);
}

// Work that was still unsent when its week closed. The reloaded page offers it for the next one.
async function sendLeftover(copy, link, decimalMark) {
  const draft = copy.read();
  if (!draft || draft.valuesWh.includes(null)) return;
  try {
    await link.save(draft, decimalMark, (await link.status(draft.basedOn)).csrfToken);
  } catch {
    return;
  }
  copy.clear();
  location.reload();
}

function autosave(form, store, copy, link, data, decimalMark) {
  const panel = document.getElementById("draft-state");
  const discardForm = document.getElementById("discard-form");
  const onScreen = () => ({ valuesWh: store.values, reach: form.elements.reach.value, basedOn: form.elements.based_on.value });
  const review = form.querySelector("[value=review]");
  let isClosed = false;
  let last = JSON.stringify(onScreen());
  let [unsent, isStored, timer, queue] = [null, false, undefined, Promise.resolve()];
  // What the portal may hold from this page: the last draft that it took, and any sent since without an answer.
  // Anything else was saved by another window, and is only replaced at the person's word.
  let ours = [contentsOf(data.draft)];
  let held;

  function show(state) {
    panel.dataset.state = state;
    for (const part of panel.querySelectorAll("[data-when]")) part.hidden = !part.dataset.when.split(" ").includes(state);
    for (const part of panel.querySelectorAll("[data-stored]")) part.hidden = part.dataset.stored !== String(isStored);
    form.toggleAttribute("data-kept", !unsent || isStored);
    review.disabled = isClosed || state === "elsewhere";
  }

  // One exchange at a time, so that an older draft never lands after a newer one.
  function syncIn(delayMs) {
    clearTimeout(timer);
    timer = setTimeout(() => (queue = queue.then(sync)), delayMs);
  }

  async function sync() {
    try {
      const status = await link.status(form.elements.based_on.value);
      showNews(status.parts);
      if (!isClosed && status.secondsLeft === null) document.querySelector("[data-closed]").scrollIntoView({ block: "center" });
      isClosed = status.secondsLeft === null;
      held = contentsOf(status.draft);
      if (held === contentsOf(onScreen())) ours = [held];
      const sent = unsent;
      if (!ours.includes(held)) show("elsewhere");
      else if (!sent) show(status.draft ? "saved" : "confirmed");
      else if (sent.valuesWh.includes(null)) show("unreadable");
      else {
        ours.push(contentsOf(sent));
        const { isDraft } = await link.save(sent, decimalMark, status.csrfToken);
        ours = [contentsOf(isDraft ? sent : null)];
        if (sent !== unsent) return;
        unsent = null;
        copy.clear();
        show(isDraft ? "saved" : "confirmed");
      }
      syncIn(untilNextLook(status));
    } catch (error) {
      if (unsent) show(error instanceof SignedOut ? "signedOut" : "offline");
      syncIn(unsent ? RETRY_MS : POLL_MS);
    }
  }

  function changed() {
    unsent = onScreen();
    last = JSON.stringify(unsent);
    isStored = copy.write({ ...unsent, ours });
    show(["offline", "signedOut", "elsewhere"].includes(panel.dataset.state) ? panel.dataset.state : "saving");
    syncIn(PAUSE_MS);
  }

  show(panel.dataset.state);
  syncIn(untilNextLook(data));
  const leftover = copy.read();
  if (leftover && !data.wasPosted) {
    form.elements.reach.value = leftover.reach;
    form.elements.based_on.value = leftover.basedOn;
    ours = leftover.ours;
    store.update([...leftover.valuesWh.entries()], "draft");
    panel.querySelector("[data-recovered]").hidden = false;
  }
  if (leftover || store.values.includes(null)) changed();

  const noticeChange = () => JSON.stringify(onScreen()) !== last && changed();
  store.subscribe(noticeChange);
  form.addEventListener("change", noticeChange);
  for (const type of ["online", "focus"]) addEventListener(type, () => syncIn(0));
  document.addEventListener("visibilitychange", () => syncIn(0));

  panel.querySelector("[data-keep-this]").addEventListener("click", () => {
    ours = [held];
    show("saving");
    changed();
    review.focus();
  });
  panel.querySelector("[data-take-other]").addEventListener("click", () => {
    copy.clear();
    form.toggleAttribute("data-kept", true);
  });
  panel.querySelector("[data-discard]").addEventListener("click", ({ target }) => confirm(target.dataset.discard) && discardForm.requestSubmit());
  discardForm.addEventListener("submit", async (event) => {
    // A save that is on its way would bring the draft back.
    event.preventDefault();
    unsent = null;
    await queue;
    form.toggleAttribute("data-kept", true);
    discardForm.submit();
  });
}

const contentsOf = (draft) => (draft ? `${draft.reach} ${draft.valuesWh}` : "");

// Only the portal's clock says when a week closes, and whether its deadline moved instead.
const untilNextLook = ({ secondsLeft }) => Math.min(POLL_MS, 1000 * (secondsLeft ?? Infinity) + 200);

function showNews(parts) {
  const words = (node) => node.textContent.replace(/\s+/g, "");
  for (const [id, html] of Object.entries(parts)) {
    const [shown, fresh] = [document.getElementById(id), document.createElement("template")];
    fresh.innerHTML = html;
    if (words(shown) !== words(fresh.content)) shown.replaceChildren(fresh.content);
  }
}
