// The menu that opens work: a new program, a file, an example, or what was saved before.

import { button, field, make } from "../../mvn-web/page/dom.js";
import { say } from "../../mvn-web/page/words.js";
import { dropLink, openWork } from "./bench.js";
import { row, showDialog, upload } from "./dialog.js";
import { openFiles } from "./files.js";
import { LANGUAGES } from "./languages.js";
import { forget, openKey, savedWork } from "./storage.js";
import { workOf } from "./work.js";

/** @param {import("./storage.js").Saved} saved */
function titleOf({ work, time }) {
  const when = new Date(time).toLocaleString(document.documentElement.lang, {
    dateStyle: "short",
    timeStyle: "short",
  });
  return `${work.files.map(({ name }) => name).join(", ")} · ${when}`;
}

/** @param {import("./storage.js").Saved} saved */
function resume(saved) {
  if (openWork(saved.work, saved)) dropLink();
}

function listSavedWork() {
  const line = (/** @type {import("./storage.js").Saved} */ saved) => {
    const start = saved.work.files[0].text.trim().split("\n")[0].slice(0, 50);
    const open = button(titleOf(saved), () => {
      resume(saved);
      dialog.close();
    });
    const remove = button(say("remove"), () => {
      if (confirm(`${say("remove")} ${titleOf(saved)}?`)) forget(saved.key);
      listSavedWork();
    });
    remove.disabled = saved.key === openKey();
    return row(open, make("code", "", start), remove);
  };
  const dialog = showDialog(
    "my-work",
    make("p", "", say("about-saving")),
    ...savedWork().map(line),
  );
}

/** What each of the menu's options does, by its value. */
const actions = /** @type {Map<string, () => void>} */ (new Map());

/**
 * @param {string} value
 * @param {string} text
 * @param {() => void} action
 */
function option(value, text, action) {
  actions.set(value, action);
  return new Option(text, value);
}

export function fillMenu() {
  const group = (/** @type {string} */ key, /** @type {HTMLOptionElement[]} */ options) =>
    Object.assign(make("optgroup", "", ...options), { label: say(key) });
  const fresh = Object.entries(LANGUAGES).map(
    ([
      name,
      {
        title,
        extensions: [extension],
      },
    ]) =>
      option(`new:${name}`, title, () => {
        if (openWork(workOf([{ name: `main.${extension}`, text: STARTERS[name] }]), null))
          dropLink();
      }),
  );
  const examples = EXAMPLES.map(({ name, files }) =>
    option(name, name, () => {
      if (openWork(workOf(files), null)) history.replaceState(null, "", `#example=${name}`);
    }),
  );
  field("open").replaceChildren(
    new Option(say("open"), ""),
    option("saved", `${say("my-work")}…`, listSavedWork),
    option("upload", say("from-computer"), () => upload(openFiles)),
    group("examples", examples),
    group("new", fresh),
  );
}

export function connectMenu() {
  const menu = field("open");
  menu.onchange = () => {
    const action = actions.get(menu.value);
    menu.value = "";
    action?.();
  };
}
