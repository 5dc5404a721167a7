// The theme, the language and the speed, remembered from one visit to the next.

/** @typedef {Pick<Storage, "getItem" | "setItem">} Store */

/** @type {Store | undefined} */
let store;

/** @param {Store | undefined} place */
export function keepPreferencesIn(place) {
  store = place;
}

/** @param {string} name */
export function recall(name) {
  return store?.getItem(`mvn-${name}`) ?? null;
}

/**
 * @param {string} name
 * @param {string} value
 */
export function remember(name, value) {
  try {
    store?.setItem(`mvn-${name}`, value);
  } catch {
    // With no room to keep it, a choice still holds for this visit.
  }
}
