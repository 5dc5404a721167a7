//! `bind MODULE FOLDER`: writes `engine.js` and `engine_bg.wasm`, as the `wasm-bindgen` command would.
//! Building that whole command takes minutes, and its version could differ from the library's.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, module, folder] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: bind MODULE FOLDER".into());
    };
    let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
    bindgen.input_path(module).out_name("engine").web(true)?.remove_name_section(true);
    Ok(bindgen.generate(folder)?)
}
