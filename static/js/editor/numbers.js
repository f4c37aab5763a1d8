// Energy as a person types it. The server's portal/ui/pasted_curve/typed.py has the last word, and a test keeps the two alike.

// Whole Wh, or the name of the fault.
export function readWh(typed, decimalMark) {
  let text = typed.trim();
  if (!text) return "empty";
  const sign = /^[-−]/.test(text) ? -1 : 1;
  if (sign < 0) text = text.slice(1);
  const other = decimalMark === "," ? "." : ",";
  const thousands = `^[1-9]\\d{0,2}(?:[${other}]\\d{3})`;
  if (new RegExp(`${thousands}$`).test(text) || /^[1-9]\d{0,2}[.,]\d\d0$/.test(text)) return "ambiguous";
  if (new RegExp(`${thousands}+(?:[${decimalMark}]\\d*)?$`).test(text)) text = text.replaceAll(other, "");
  const match = /^(?=[.,]?\d)(\d{0,10})(?:[.,](\d*))?$/.exec(text);
  if (!match) return "notANumber";
  const fraction = (match[2] ?? "").replace(/0+$/, "");
  return fraction.length > 3 ? "tooFine" : sign * Number(match[1] + fraction.padEnd(3, "0"));
}

export function writeKwh(energyWh, decimalMark) {
  return String(energyWh / 1000).replace(".", decimalMark);
}

export const roundedKwh = (() => {
  const format = new Intl.NumberFormat(document.documentElement.lang, { maximumFractionDigits: 0, useGrouping: "always" });
  return (energyWh) => format.format(energyWh / 1000);
})();
