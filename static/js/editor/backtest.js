// Asks what the curve would have earned, once it has stopped changing.
const PAUSE_MS = 400;

export function mountBacktest(panel, store, planner) {
  let timer, request;

  async function refresh(signal) {
    try {
      const answer = await planner.ask("backtest", { values_wh: store.values.join() }, { signal });
      const wasOpen = panel.querySelector("details")?.open;
      panel.innerHTML = answer;
      panel.querySelector("details")?.toggleAttribute("open", Boolean(wasOpen));
    } catch (error) {
      if (signal.aborted) return;
      panel.textContent = error.message;
    }
    panel.setAttribute("aria-busy", false);
  }

  function schedule() {
    clearTimeout(timer);
    request?.abort();
    request = new AbortController();
    panel.setAttribute("aria-busy", true);
    timer = setTimeout(refresh, PAUSE_MS, request.signal);
  }

  store.subscribe(schedule);
  addEventListener("online", schedule);
}
