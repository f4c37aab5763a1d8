// The data of portal/ui/hourly_chart.py as a list of bars, and what there is to say of each.
const locale = document.documentElement.lang === "it" ? "it-IT" : "en-GB";
const SERIES = ["energy", "plan", "lowest", "highest", "above", "below", "estimated", "incomplete", "missing", "compared"];

export const dates = (parts) => new Intl.DateTimeFormat(locale, { timeZone: "UTC", ...parts });

export function amounts(places) {
  const numbers = new Intl.NumberFormat(locale, { useGrouping: "always", minimumFractionDigits: places, maximumFractionDigits: places });
  return (value) => (value === null ? "–" : numbers.format(value));
}

export function barsOf(chart) {
  const dayName = dates({ weekday: "short", day: "numeric", month: "short" });
  return chart.days
    .flatMap(({ date, hours }) => {
      const day = new Date(date);
      const name = dayName.format(day);
      const link = chart.dayLink && `${chart.dayLink}&date=${date}`;
      return (hours ?? [null]).map((hour) => ({ day, hour, link, name: hour ? `${name}, ${hour}` : name }));
    })
    .map((bar, x) => ({ ...bar, x, ...Object.fromEntries(SERIES.map((key) => [key, chart[key]?.[x] ?? null])) }));
}

export const isPartial = (bar) => bar.energy !== null && bar.incomplete > 0;

export function notesOn(bar, { words, byDay }) {
  const notes = ["above", "below", "estimated", "missing"]
    .filter((key) => bar[key])
    .map((key) => (byDay ? `${words[key]}: ${bar[key]} h` : words[key]));
  return isPartial(bar) && !bar.missing ? [...notes, words.incomplete] : notes;
}
