// A draft's two homes: this device, until the portal has it, and the portal.
import { writeKwh } from "./numbers.js";

const TIMEOUT_MS = 15_000;

// Storage may be full or forbidden, so `write` says whether it worked.
export function deviceCopy(key) {
  const attempt = (action) => {
    try {
      return action();
    } catch {
      return null;
    }
  };
  return {
    read: () => attempt(() => JSON.parse(localStorage.getItem(key))),
    write: (draft) => Boolean(attempt(() => localStorage.setItem(key, JSON.stringify(draft)) ?? true)),
    clear: () => attempt(() => localStorage.removeItem(key)),
  };
}

export class SignedOut extends Error {}

export function portalLink({ person, statusUrl, saveUrl }) {
  async function ask(url, request) {
    const response = await fetch(url, { ...request, redirect: "manual", signal: AbortSignal.timeout(TIMEOUT_MS) });
    if (response.type === "opaqueredirect" || [403, 404].includes(response.status)) throw new SignedOut();
    if (!response.ok) throw new Error(response.statusText);
    return response.json();
  }

  return {
    async status(basedOn) {
      const status = await ask(`${statusUrl}?based_on=${basedOn}`);
      if (status.person !== person) throw new SignedOut();
      for (const field of document.getElementsByName("csrfmiddlewaretoken")) field.value = status.csrfToken;
      return status;
    },
    save({ valuesWh, reach, basedOn }, decimalMark, csrfToken) {
      const body = new URLSearchParams({ person, reach, based_on: basedOn, decimal_mark: decimalMark, csrfmiddlewaretoken: csrfToken });
      valuesWh.forEach((energyWh, slot) => body.set(`h${slot}`, writeKwh(energyWh, decimalMark)));
      return ask(saveUrl, { method: "POST", body });
    },
  };
}
