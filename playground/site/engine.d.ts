// The module that src/wasm.rs becomes.

declare module "mvn-engine" {
  export default function start(options: { module_or_path: ArrayBuffer }): Promise<unknown>;

  export class Toolchain {
    machine(request: string): string;
    answer(request: string): string;
    advance(): number | undefined;
  }
}
