// F5. With no launch.json, or no `program` in it, the open file is debugged.

import * as vscode from "vscode";
import { mayRun, openProgram } from "./running";
import { language, setting } from "./settings";
import { toolchain } from "./toolchain";

const DEFAULTS = {
  type: "mvn",
  request: "launch",
  name: "MVN",
  // The program's screen is the debug console.
  internalConsoleOptions: "openOnSessionStart",
};

export async function debug(): Promise<void> {
  const uri = vscode.window.activeTextEditor?.document.uri;
  await vscode.debug.startDebugging(uri && vscode.workspace.getWorkspaceFolder(uri), DEFAULTS);
}

export const configurations: vscode.DebugConfigurationProvider = {
  resolveDebugConfiguration(_folder, given) {
    return { ...DEFAULTS, ...given };
  },

  // The names of files go in after the editor has replaced its variables, so that they stay names.
  async resolveDebugConfigurationWithSubstitutedVariables(folder, given) {
    if (!mayRun() || (await toolchain()) === undefined) {
      return undefined;
    }
    const launch: vscode.DebugConfiguration = { machine: setting("machine", "standard"), ...given };
    launch.flags = [...setting<string[]>("flags", []), ...(given.flags ?? [])];
    if (given.program !== undefined) {
      return { cwd: folder?.uri.fsPath, ...launch };
    }
    const target = await openProgram();
    launch.flags.push(...(target?.flags ?? []));
    return target && { cwd: target.folder, ...launch, program: target.files };
  },
};

export const adapters: vscode.DebugAdapterDescriptorFactory = {
  async createDebugAdapterDescriptor() {
    const command = await toolchain();
    const options = { env: { MVN_LANG: language() } };
    return command === undefined
      ? undefined
      : new vscode.DebugAdapterExecutable(command, ["dap"], options);
  },
};
