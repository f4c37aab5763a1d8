// The week's 168 values in whole Wh, from Monday 00:00, with null for a cell that cannot be read.
// Whatever changes the curve calls `update`, and whatever shows it subscribes.
export function createStore(initialWh) {
  let values = Object.freeze([...initialWh]);
  let openRun;
  const [past, future, subscribers] = [[], [], []];

  const differing = (other) => [...values.keys()].filter((slot) => values[slot] !== other[slot]);

  function publish(next, slots, source) {
    values = Object.freeze(next);
    for (const subscriber of subscribers) subscriber(values, { slots, source });
  }

  function travel(from, to) {
    if (!from.length) return [];
    const next = from.pop();
    const slots = differing(next);
    to.push(values);
    openRun = undefined;
    publish(next, slots);
    return slots;
  }

  return {
    get values() {
      return values;
    },
    get canUndo() {
      return past.length > 0;
    },
    get canRedo() {
      return future.length > 0;
    },
    // `changes` holds [slot, Wh] pairs, applied as one undo step. `source` lets a subscriber recognise its own.
    // Successive updates that name the same `run`, such as the keystrokes in one cell, share a step.
    update(changes, source, run) {
      const next = [...values];
      for (const [slot, energyWh] of changes) next[slot] = energyWh;
      if (differing(next).length) {
        if (!run || run !== openRun) past.push(values);
        openRun = run;
        future.length = 0;
      }
      publish(next, changes.map(([slot]) => slot), source);
    },
    // Each returns the slots that it changed.
    undo: () => travel(past, future),
    redo: () => travel(future, past),
    subscribe(subscriber) {
      subscribers.push(subscriber);
      subscriber(values, { slots: [] });
    },
  };
}
