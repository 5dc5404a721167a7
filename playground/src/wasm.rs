//! The playground, as JavaScript sees it.

use std::time::Duration;

use wasm_bindgen::prelude::wasm_bindgen;

use crate::Playground;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance)]
    fn now() -> f64;
}

#[wasm_bindgen]
struct Toolchain(Playground);

#[wasm_bindgen]
#[allow(unreachable_pub, reason = "only what is `pub` is given to JavaScript")]
impl Toolchain {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self(Playground::new(|| Duration::from_secs_f64(now() / 1e3)))
    }

    pub fn machine(&mut self, request: &str) -> String {
        self.0.machine(request)
    }

    pub fn advance(&mut self) -> Option<f64> {
        self.0.advance()
    }

    pub fn answer(&mut self, request: &str) -> String {
        self.0.answer(request)
    }
}
