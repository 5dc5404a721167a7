//! `bind MODULE FOLDER`: writes `engine.js` and `engine_bg.wasm`, as the `wasm-bindgen` command would.
//! Building that whole command takes minutes, and its version could differ from the library's.

mod reorder;

use std::error::Error;
use std::fs;
use std::path::Path;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, module, folder] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: bind MODULE FOLDER".into());
    };
    let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
    bindgen.input_path(module).out_name("engine").web(true)?.remove_name_section(false);
    bindgen.generate(folder)?;
    let engine = Path::new(folder).join("engine_bg.wasm");
    Ok(fs::write(&engine, reorder::reordered(&fs::read(&engine)?)?)?)
}
