const MOST_STEPS = 200;
const GESTURE_PAUSE_MS = 800;

/** A value with its undo and redo steps. */
export interface History<Value> {
  present: Value;
  past: Value[];
  future: Value[];
  lastEdit?: { gesture: string; time: number };
}

export function startHistory<Value>(present: Value): History<Value> {
  return { present, past: [], future: [] };
}

/** Edits of one gesture that follow each other quickly, such as a drag or a typed number, make one step. */
export function recorded<Value>(
  history: History<Value>,
  present: Value,
  gesture?: string,
  time = Date.now(),
): History<Value> {
  const { lastEdit } = history;
  const continues = lastEdit !== undefined && lastEdit.gesture === gesture && time - lastEdit.time < GESTURE_PAUSE_MS;
  return {
    present,
    past: continues ? history.past : [...history.past, history.present].slice(-MOST_STEPS),
    future: [],
    lastEdit: gesture === undefined ? undefined : { gesture, time },
  };
}

export function undone<Value>(history: History<Value>): History<Value> {
  const { present, past, future } = history;
  return past.length === 0
    ? history
    : { present: past[past.length - 1], past: past.slice(0, -1), future: [present, ...future] };
}

export function redone<Value>(history: History<Value>): History<Value> {
  const { present, past, future } = history;
  return future.length === 0 ? history : { present: future[0], past: [...past, present], future: future.slice(1) };
}
