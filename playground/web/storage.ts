// Keeps work over a reload. Each tab has its own, and a new tab starts with the latest of any.

import { fromJson, toJson, type Work } from "./work.ts";

/** `earlier` is the user's own work, when an example or a link has taken its place. */
export type Slot = "current" | "earlier";

const keyOf = (slot: Slot) => `esox-playground-${slot}`;

/** A browser may forbid storage, and then throws at the very mention of it. */
function attempt<T>(action: () => T): T | null {
  try {
    return action();
  } catch {
    return null;
  }
}

function keepInHistory(key: string, json: string | null): boolean {
  history.replaceState({ ...history.state, [key]: json }, "");
  return history.state?.[key] === json;
}

/** Says whether a reload will find the work. */
export function save(slot: Slot, work: Work): boolean {
  const [key, json] = [keyOf(slot), toJson(work)];
  const keepIn = (storage: Storage) => {
    storage.setItem(key, json);
    return true;
  };
  attempt(() => keepIn(localStorage));
  // The tab's history takes what is too large for storage, but limits how often it is written.
  if (!attempt(() => keepIn(sessionStorage)))
    return attempt(() => keepInHistory(key, json)) ?? false;
  if (history.state?.[key]) attempt(() => keepInHistory(key, null));
  return true;
}

export function restore(slot: Slot): Work | null {
  const key = keyOf(slot);
  const json: string | null =
    history.state?.[key] ??
    attempt(() => sessionStorage.getItem(key)) ??
    attempt(() => localStorage.getItem(key));
  return json === null ? null : attempt(() => fromJson(json));
}
