// Small helpers. Text only ever enters the page as text.

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`no element #${id}`);
  return found;
}

/** @param {string} id */
export function field(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function make(tag, className = "", ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/**
 * Leaves equal text alone, which keeps a selection and a screen reader quiet.
 * @param {Element} element
 * @param {string} text
 */
export function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * @param {number} number
 * @param {number} digits
 */
export function hex(number, digits) {
  return number.toString(16).toUpperCase().padStart(digits, "0");
}

/** @param {number} word */
export function signed(word) {
  return String((word << 16) >> 16);
}

/**
 * Makes an element's children anew only if `key` has changed, which keeps the focus in them.
 * @param {HTMLElement} element
 * @param {unknown} key
 * @param {() => (Node | string)[]} children
 */
export function refill(element, key, children) {
  const now = JSON.stringify([key, document.documentElement.lang]);
  if (filledFor.get(element) === now) return false;
  filledFor.set(element, now);
  element.replaceChildren(...children());
  return true;
}

/** @type {WeakMap<HTMLElement, string>} */
const filledFor = new WeakMap();

/**
 * @param {string} text
 * @param {() => void} action
 */
export function button(text, action, className = "") {
  return Object.assign(make("button", className, text), { type: "button", onclick: action });
}

/**
 * A byte as a character, or a dot if it has no shape.
 * @param {number} byte
 */
export function character(byte) {
  return byte >= 32 && byte < 127 ? String.fromCharCode(byte) : "·";
}
