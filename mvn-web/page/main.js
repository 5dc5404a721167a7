// The page as `mvn web` serves it.

import { startPage } from "./page.js";
import { keepPreferencesIn } from "./preferences.js";
import { readOnlySource } from "./source.js";

// Each run has another port, and so another localStorage; but cookies belong to the host alone.
keepPreferencesIn({
  getItem: (name) => document.cookie.match(`(?:^|; )${name}=([^;]*)`)?.[1] ?? null,
  setItem(name, value) {
    // biome-ignore lint/suspicious/noDocumentCookie: older browsers have no other way
    document.cookie = `${name}=${value}; path=/; max-age=31536000; samesite=strict`;
  },
});

/** @type {import("./types").Transport} */
const post = (request) =>
  fetch("do", { method: "POST", body: JSON.stringify(request) }).then((answer) => answer.json());

startPage(post, readOnlySource());
