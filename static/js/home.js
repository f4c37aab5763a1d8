// Counts down from the server's time. The device's clock only measures how long the page has been open.
const UNITS = [["day", 86400], ["hour", 3600], ["minute", 60], ["second", 1]];
const SOON_S = 6 * 3600;
const timer = document.getElementById("time-left");

function inWords(seconds) {
  const units = seconds >= 86400 ? UNITS.slice(0, 3) : UNITS.slice(1);
  let rest = seconds;
  const parts = units.map(([unit, length]) => {
    const amount = Math.floor(rest / length);
    rest %= length;
    return amount.toLocaleString(document.documentElement.lang, { style: "unit", unit, unitDisplay: "narrow" });
  });
  return parts.join(" ");
}

if (timer) {
  const endsAt = Date.now() + Date.parse(timer.dataset.closes) - Date.parse(timer.dataset.now);
  const tick = () => {
    const seconds = Math.floor((endsAt - Date.now()) / 1000);
    // The deadline's own second is in time. After it, only the server knows whether it closed or moved.
    if (seconds < -1) return location.reload();
    timer.querySelector(".figure").textContent = inWords(Math.max(seconds, 0));
    timer.classList.toggle("soon", seconds < SOON_S);
    setTimeout(tick, 1000);
  };
  tick();
}
