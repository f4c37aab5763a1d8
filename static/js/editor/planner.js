// What the day cards, the day tools and the starting points share: writing to the curve, and saying what happened.
import { hoursOf, same } from "./day-rules.js";

export function createPlanner(store, sheet, data) {
  const maxWh = (day) => sheet.days[day].maxWh;
  const word = (name, values = {}) => data.words[name].replace(/\{(\w+)\}/g, (_, key) => values[key]);
  const closedWh = (day) => data.closedDayWh.map((energyWh) => Math.min(energyWh, maxWh(day)));
  return {
    ...data,
    maxWh,
    word,
    closedWh,

    isClosed(weekWh, day) {
      const hoursWh = hoursOf(weekWh, day);
      return same(hoursWh, closedWh(day)) || (data.suggestedClosed.includes(day) && same(hoursWh, hoursOf(data.suggestionWh, day)));
    },

    // One undo step from the start of `firstDay`. A null leaves its hour alone. Returns a note if PM got in the way.
    write(valuesWh, firstDay = 0) {
      const wanted = valuesWh.map((energyWh, place) => [24 * firstDay + place, energyWh]).filter(([, energyWh]) => energyWh !== null);
      const limitWh = (slot) => maxWh(Math.floor(slot / 24));
      store.update(wanted.map(([slot, energyWh]) => [slot, Math.min(energyWh, limitWh(slot))]), "planner");
      const count = wanted.filter(([slot, energyWh]) => energyWh > limitWh(slot)).length;
      return count ? word("clipped", { count }) : "";
    },

    // So that a closure does not carry on unawares. Returns a note if that changed the choice.
    keepToOneWeek() {
      const choice = document.querySelector(`[name=reach][value="${data.oneWeekReach}"]`);
      if (choice.checked) return "";
      choice.checked = true;
      choice.dispatchEvent(new Event("change", { bubbles: true }));
      return word("oneWeek");
    },

    // The body of the answer. A failure is an Error whose message is for the reader.
    async ask(name, fields, { post = false, signal } = {}) {
      const query = new URLSearchParams(fields);
      if (post) query.set("csrfmiddlewaretoken", document.querySelector("#curve-form [name=csrfmiddlewaretoken]").value);
      const [url, request] = post ? [data.urls[name], { method: "POST", body: query }] : [`${data.urls[name]}?${query}`, {}];
      const response = await fetch(url, { ...request, signal, redirect: "manual" }).catch(() => null);
      if (response?.ok) return response.text();
      throw new Error(response?.status === 400 ? (await response.json()).causes.join(" ") : word("unreachable"));
    },
  };
}

export function say(status, sentences, { warning = false } = {}) {
  status.textContent = sentences.filter(Boolean).join(" ");
  status.classList.toggle("warning", warning);
}

// Fills a `.day-shape`: the day, and the outline of what it was.
export function drawDay(svg, hoursWh, beforeWh, peakWh) {
  const steps = (values) => values.map((energyWh, hour) => `V${100 - Math.min(98, (98 * energyWh) / peakWh)}H${hour + 1}`).join("");
  svg.firstChild.setAttribute("d", `M0 100${steps(hoursWh)}V100Z`);
  svg.lastChild.setAttribute("d", same(hoursWh, beforeWh) ? "" : `M0 100${steps(beforeWh)}V100`);
}
