// What each day tool does to a day's 24 values, in whole Wh.

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const same = (values, others) => values.every((value, place) => value === others[place]);
export const hoursOf = (weekWh, day) => weekWh.slice(24 * day, 24 * day + 24);

export function scaled(hoursWh, percent) {
  return hoursWh.map((energyWh) => Math.round((energyWh * (100 + percent)) / 100));
}

// Keeps the shape and meets the total to the Wh. What an hour cannot take under `maxWh` goes to the others.
export function withTotal(hoursWh, totalWh, maxWh) {
  const result = hoursWh.map(() => maxWh);
  let free = [...hoursWh.keys()];
  let leftWh = BigInt(totalWh);
  while (free.length) {
    const shaped = free.some((hour) => hoursWh[hour] > 0);
    const weight = (hour) => BigInt(shaped ? Math.max(0, hoursWh[hour]) : 1);
    const whole = free.reduce((total, hour) => total + weight(hour), 0n);
    const full = free.filter((hour) => leftWh * weight(hour) > BigInt(maxWh) * whole);
    if (!full.length) {
      // Rounding the running total loses nothing, where rounding each hour would.
      let running = 0n;
      for (const hour of free) {
        const beforeWh = (leftWh * running) / whole;
        running += weight(hour);
        result[hour] = Number((leftWh * running) / whole - beforeWh);
      }
      break;
    }
    free = free.filter((hour) => !full.includes(hour));
    leftWh -= BigInt(maxWh * full.length);
  }
  return result;
}

// The first hour of work and the hour at which it has stopped: where the day passes halfway to its peak.
export function shiftOf(hoursWh) {
  const halfwayWh = (Math.min(...hoursWh) + Math.max(...hoursWh)) / 2;
  const working = (energyWh) => energyWh >= halfwayWh;
  return { start: hoursWh.findIndex(working), end: hoursWh.findLastIndex(working) + 1 };
}

// Moves the step at the hour `from` to `to`. The hours passed over take the level that now reaches them.
// At midnight the other side is another day, for which this one's quietest hour stands.
export function withEdgeMoved(hoursWh, from, to) {
  const levelWh = hoursWh[to > from ? from - 1 : from] ?? Math.min(...hoursWh);
  return hoursWh.map((energyWh, hour) => (hour >= Math.min(from, to) && hour < Math.max(from, to) ? levelWh : energyWh));
}
