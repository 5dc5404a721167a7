// Work, kept in the browser. Each piece has a key of its own, and no save replaces what its tab has
// not seen: if another tab saved there meanwhile, this one goes on under a new key.

import { checked, VERSION } from "./work.js";

/** @typedef {import("./types").Work} Work */
/** @typedef {{key: string, time: number, work: Work, stored: string}} Saved */

const PREFIX = "mvn-work-";
/** In the tab's own storage, which outlives a reload. */
const OWN_KEY = "mvn-open-work";

/**
 * A locked-down browser throws at the very mention of its storage.
 * @param {"localStorage" | "sessionStorage"} kind
 */
export function storage(kind) {
  try {
    return window[kind] ?? undefined;
  } catch {
    return undefined;
  }
}

/** The key of the open work and what this tab last saw there; null until it is first saved. */
let own = /** @type {{key: string, stored: string} | null} */ (null);

/**
 * The latest first. What a later playground stored, or what is damaged, is left alone.
 * @returns {Saved[]}
 */
export function savedWork() {
  const found = [];
  for (const [key, stored] of Object.entries(storage("localStorage") ?? {})) {
    if (!key.startsWith(PREFIX)) continue;
    try {
      const { version, time, work } = JSON.parse(stored);
      if (version === VERSION) found.push({ key, stored, time: Number(time), work: checked(work) });
    } catch {
      // It stays, for whatever wrote it.
    }
  }
  return found.sort((one, other) => other.time - one.time);
}

/** What this tab had open, if that was saved. */
export function workOfThisTab() {
  return savedWork().find(({ key }) => key === storage("sessionStorage")?.getItem(OWN_KEY));
}

/** @param {{key: string, stored: string} | null} saved null for work that has no key yet */
export function adopt(saved) {
  own = saved;
  storage("sessionStorage")?.setItem(OWN_KEY, saved?.key ?? "");
}

export function openKey() {
  return own?.key;
}

/**
 * Says whether it was saved.
 * @param {Work} work
 */
export function save(work) {
  const store = storage("localStorage");
  if (!store) return false;
  const isStillOurs = own && store.getItem(own.key) === own.stored;
  const key =
    own && isStillOurs ? own.key : PREFIX + crypto.getRandomValues(new Uint32Array(2)).join("-");
  const stored = JSON.stringify({ version: VERSION, time: Date.now(), work });
  try {
    store.setItem(key, stored);
    adopt({ key, stored });
    return true;
  } catch {
    return false;
  }
}

/** @param {string} key */
export function forget(key) {
  storage("localStorage")?.removeItem(key);
}
