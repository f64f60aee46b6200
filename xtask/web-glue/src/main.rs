//! `web-glue MODULE FOLDER` writes `engine.js` and `engine_bg.wasm` there.
#![forbid(unsafe_code)]

use anyhow::{Result, bail};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [module, folder] = &arguments[..] else { bail!("give the module and a folder") };
    let mut glue = Bindgen::new();
    glue.input_path(module).out_name("engine").no_modules(true)?;
    glue.remove_name_section(true).remove_producers_section(true).generate(folder)
}
