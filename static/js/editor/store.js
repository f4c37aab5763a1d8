// The week's 168 values in whole Wh, from Monday 00:00, with null for a cell that cannot be read.
// Whatever changes the curve calls `update`, and whatever shows it subscribes.
export function createStore(initialWh) {
  let values = Object.freeze([...initialWh]);
  const subscribers = [];
  return {
    get values() {
      return values;
    },
    // `changes` holds [slot, Wh] pairs, applied as one step. `source` lets a subscriber recognise its own.
    update(changes, source) {
      const next = [...values];
      for (const [slot, energyWh] of changes) next[slot] = energyWh;
      values = Object.freeze(next);
      const slots = changes.map(([slot]) => slot);
      for (const subscriber of subscribers) subscriber(values, { slots, source });
    },
    subscribe(subscriber) {
      subscribers.push(subscriber);
      subscriber(values, { slots: [] });
    },
  };
}
