// Puts the panels together. Whoever starts the page gives it a way to the engine, and a source pane.

import { connectConsole, showConsole } from "./console.js";
import { connectControls, showControls } from "./controls.js";
import { connectRegisters, showDatapath } from "./datapath.js";
import { showDevices, showLog } from "./devices.js";
import { byId } from "./dom.js";
import { connectHelp } from "./help.js";
import { loadAssembly, showAssembly } from "./listings.js";
import { connectMap, showMap } from "./map.js";
import { connectMemory, loadMemory, showMemory } from "./memory.js";
import { connectTabs, showStatus } from "./panels.js";
import { recall, remember } from "./preferences.js";
import { follow, send } from "./server.js";
import { connectVariables, showVariables } from "./variables.js";
import { speak, spoken } from "./words.js";

/**
 * @param {import("./types").Transport} transport
 * @param {import("./types").SourcePane} source
 * @param {string} [language] the one to start in, if the engine is not to choose
 */
export function startPage(transport, source, language) {
  /** @type {import("./types").Program | null} */
  let program = null;
  const chosen = recall("language") ?? language;

  function load() {
    if (!program) return;
    source.load(program);
    loadAssembly(program);
    loadMemory(program);
  }

  /** @param {import("./types").State | null} state */
  function show(state) {
    if (state?.program) {
      if (!program && !chosen) speak(state.program.language);
      program = state.program;
      load();
    }
    showStatus(state);
    if (!state || !program) return;
    showControls(state);
    showDatapath(state);
    source.show(state);
    showAssembly(state);
    showMemory(state);
    showMap(state, program);
    showLog(state);
    showDevices(state);
    showVariables(state);
    showConsole(state);
  }

  byId("language").onclick = () => {
    speak(spoken() === "en" ? "pt" : "en");
    remember("language", spoken());
    load();
    send({ do: "look" });
  };
  connectTheme();
  connectControls();
  connectRegisters();
  connectTabs();
  connectMemory();
  connectMap();
  connectConsole();
  connectVariables();
  connectHelp();
  speak(chosen ?? "en");
  follow(transport, show);
}

function connectTheme() {
  const { classList } = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  classList.toggle("dark", (recall("theme") ?? system) === "dark");
  byId("theme").onclick = () => {
    remember("theme", classList.toggle("dark") ? "dark" : "light");
    send({ do: "look" });
  };
}
