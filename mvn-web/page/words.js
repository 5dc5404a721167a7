// The page's own words, in English and Portuguese.

/** @type {Record<string, [string, string]>} */
const WORDS = {
  cycle: ["Cycle", "Ciclo"],
  instruction: ["Instruction", "Instrução"],
  line: ["Line", "Linha"],
  over: ["Next", "Próxima"],
  out: ["Finish", "Concluir"],
  "over-call": ["Next line, over any call (N)", "Próxima linha, por cima das chamadas (N)"],
  "out-of-call": ["Finish this call (F)", "Concluir esta chamada (F)"],
  run: ["Run", "Executar"],
  pause: ["Pause", "Pausar"],
  reset: ["Reset", "Reiniciar"],
  "back-cycle": ["Back a cycle (Shift+C)", "Voltar um ciclo (Shift+C)"],
  "back-instruction": ["Back an instruction (Shift+I)", "Voltar uma instrução (Shift+I)"],
  "back-line": ["Back a line (Shift+L)", "Voltar uma linha (Shift+L)"],
  "back-run": ["Run backward (Shift+R)", "Executar para trás (Shift+R)"],
  speed: ["Speed", "Velocidade"],
  "1-cycle": ["1 cycle/s", "1 ciclo/s"],
  "4-cycle": ["4 cycles/s", "4 ciclos/s"],
  "3-instruction": ["3 instr./s", "3 instr./s"],
  "30-instruction": ["30 instr./s", "30 instr./s"],
  "1000-instruction": ["1000 instr./s", "1000 instr./s"],
  "flat-out": ["Flat out", "A toda"],
  controls: ["Controls", "Controles"],
  timeline: ["History, in instructions", "Histórico, em instruções"],
  steps: ["instructions", "instruções"],
  cycles: ["cycles", "ciclos"],
  language: ["PT", "EN"],
  "other-language": ["Mudar para português", "Switch to English"],
  theme: ["Light or dark", "Claro ou escuro"],
  source: ["Source", "Fonte"],
  file: ["File", "Arquivo"],
  assembly: ["Assembly", "Assembly"],
  datapath: ["Datapath", "Fluxo de dados"],
  memory: ["Memory", "Memória"],
  control: ["Control", "Controle"],
  alu: ["ALU", "ULA"],
  devices: ["Devices", "Dispositivos"],
  "keyboard-screen": ["keyboard · screen", "teclado · tela"],
  variables: ["Variables", "Variáveis"],
  frame: ["The chain of calls", "A cadeia de chamadas"],
  ask: ["n + 1, n = 3, watch n, break f if n > 1", "n + 1, n = 3, watch n, break f if n > 1"],
  remove: ["Remove", "Remover"],
  console: ["Console", "Console"],
  screen: ["Screen", "Tela"],
  keyboard: ["Type a line for the program", "Digite uma linha para o programa"],
  "end-input": ["End input", "Fim da entrada"],
  map: ["Map of all 4096 bytes", "Mapa dos 4096 bytes"],
  code: ["code", "código"],
  data: ["data", "dados"],
  free: ["free", "livre"],
  read: ["read", "leitura"],
  written: ["write", "escrita"],
  find: ["Address or label", "Endereço ou rótulo"],
  earlier: ["Lower addresses", "Endereços menores"],
  later: ["Higher addresses", "Endereços maiores"],
  word: ["Word at", "Palavra em"],
  "watch-writes": ["Stop on a write to", "Parar na escrita em"],
  "watch-any": ["Stop on a read or write of", "Parar na leitura ou escrita de"],
  "break-line": ["Breakpoint on line", "Ponto de parada na linha"],
  "break-address": ["Breakpoint at", "Ponto de parada em"],
  next: ["Next", "A seguir"],
  hint: ["Press C to follow it cycle by cycle.", "Tecle C para acompanhar ciclo a ciclo."],
  "after-halt": ["Shift+C goes back; X starts over.", "Shift+C volta; X recomeça."],
  paused: ["Paused", "Em pausa"],
  running: ["Running", "Executando"],
  waiting: ["Waiting for input", "Esperando entrada"],
  halted: ["Halted", "Parou"],
  failed: ["Failed", "Falhou"],
  breakpoint: ["Breakpoint", "Ponto de parada"],
  watchpoint: ["Watchpoint", "Ponto de vigia"],
  start: ["Start of the history", "Início do histórico"],
  broken: ["Fix the errors and save", "Corrija os erros e salve"],
  lost: ["mvn web has stopped", "O mvn web foi encerrado"],
};

let language = /** @type {"en" | "pt"} */ ("en");

/** @param {string} key */
export function say(key) {
  return WORDS[key]?.[language === "en" ? 0 : 1] ?? key;
}

/** @param {import("./types").Both} text */
export function pick(text) {
  return text[language];
}

/** @param {"en" | "pt"} [chosen] the other one, if left out */
export function speak(chosen = language === "en" ? "pt" : "en") {
  language = chosen;
  document.documentElement.lang = language === "en" ? "en" : "pt-BR";
  for (const element of document.querySelectorAll("[data-text]")) {
    element.textContent = say(element.getAttribute("data-text") ?? "");
  }
  for (const element of document.querySelectorAll("[data-label]")) {
    const label = say(element.getAttribute("data-label") ?? "");
    element.setAttribute("aria-label", label);
    if (element instanceof HTMLButtonElement) element.title = label;
    if (element instanceof HTMLInputElement) element.placeholder = label;
  }
}
