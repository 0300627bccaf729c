// Keeps work over a reload. Each tab has its own, and a new tab starts with the latest of any.

import { fromJson, toJson, type Work } from "./work.ts";

/** `earlier` is a list of the user's own programs, whose place an example or a link has taken. */
type Slot = "current" | "earlier";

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

/** Says whether a reload will find the works. Each takes one line, since JSON has no line ends. */
export function save(slot: Slot, works: Work[]): boolean {
  const [key, json] = [keyOf(slot), works.map(toJson).join("\n")];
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

export function restore(slot: Slot): Work[] {
  const key = keyOf(slot);
  const json: string | null =
    history.state?.[key] ??
    attempt(() => sessionStorage.getItem(key)) ??
    attempt(() => localStorage.getItem(key));
  return json?.split("\n").flatMap((line) => attempt(() => fromJson(line)) ?? []) ?? [];
}
