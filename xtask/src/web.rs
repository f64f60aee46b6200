//! The page for planners: building its one file, and driving it in Chromium and Firefox.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::apt;
use crate::shell::{Checked, command, root, target_dir, write};
use crate::toolchain::Toolchain;

const TARGET: &str = "wasm32-unknown-unknown";
const MOST_BYTES: usize = 4_000_000;
/// The page's modules. Each uses only those before it.
const MODULES: &str = "types dom engine store document entries intake table fields form questions check frame hand search plan start main";

pub(crate) fn build() -> Result<PathBuf> {
    let (folder, source) = (target_dir().join("web"), root().join("crates/pfsp-web/page"));
    let glue = folder.join("glue");
    let mut tool = command("cargo run --quiet -p web-glue --features tool --");
    tool.arg(compile()?).arg(&glue).check()?;

    let mut packed = GzEncoder::new(Vec::new(), Compression::best());
    packed.write_all(&fs::read(glue.join("engine_bg.wasm"))?)?;
    let read =
        |path: PathBuf| fs::read_to_string(&path).with_context(|| path.display().to_string());
    let script = |name: &str| -> Result<String> {
        let text = read(source.join(format!("script/{name}.js")))?;
        Ok(text.split_inclusive('\n').filter(|line| !line.starts_with("import ")).collect())
    };
    let parts = [
        ("/* style */", read(source.join("page.css"))?),
        ("/* worker */", read(glue.join("engine.js"))? + &script("worker")?),
        ("/* script */", MODULES.split(' ').map(script).collect::<Result<_>>()?),
        ("/* module */", BASE64_STANDARD.encode(packed.finish()?)),
    ];
    let mut page = read(source.join("page.html"))?;
    for (mark, text) in parts {
        ensure!(
            page.contains(mark) && !text.contains("</script"),
            "{mark} does not fit into the page"
        );
        page = page.replacen(mark, &text, 1);
    }
    ensure!(page.len() <= MOST_BYTES, "the page has {} bytes, more than {MOST_BYTES}", page.len());
    let path = folder.join("pfsp.html");
    write(&path, &page)?;
    println!("wrote {} ({:.1} MB)", path.display(), page.len() as f64 / 1e6);
    Ok(path)
}

/// Where rustup cannot add the target, its standard library is built from source.
fn compile() -> Result<PathBuf> {
    let mut cargo =
        command("cargo rustc --quiet --locked --profile web -p pfsp-web --crate-type cdylib");
    cargo.args(["--target", TARGET]).env_remove("RUSTFLAGS");
    let mut flags = vec!["-Ctarget-feature=+simd128".to_owned()];
    let libraries = |target: &str| -> Result<PathBuf> {
        Ok(command(&format!("rustc --print target-libdir {target}")).read()?.trim().into())
    };
    let library = libraries(&format!("--target {TARGET}"))?;
    if !library.is_dir() {
        _ = command("rustup target add").arg(TARGET).output();
    }
    if !library.is_dir() {
        Toolchain::find()?.apply(cargo.arg("-Zbuild-std=std,panic_abort"));
        flags.push(format!("-Clinker={}", libraries("")?.join("../bin/rust-lld").display()));
    }
    // The page is handed round, and should not tell where it was built.
    let folders = std::env::home_dir().into_iter().chain([root().into()]);
    flags.extend(folders.map(|folder| format!("--remap-path-prefix={}=.", folder.display())));
    cargo.env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f")).check()?;
    Ok(target_dir().join(TARGET).join("web/pfsp_web.wasm"))
}

/// Runs the page's linter, type checker and tests; or its benchmark, beside a release build.
pub(crate) fn check(is_benchmark: bool) -> Result<()> {
    let page = build()?;
    let chromium = std::env::var("CHROMIUM").unwrap_or("chromium".into());
    let firefox = std::env::var("FIREFOX").unwrap_or("firefox-esr".into());
    let needed = [
        (&*chromium, &["chromium"][..]),
        (&firefox, &["firefox-esr"]),
        ("npm", &["nodejs", "npm"]),
    ];
    for (program, packages) in needed {
        if Command::new(program).arg("--version").output().is_err() {
            apt::install(packages)?;
        }
    }
    // With the features of the whole workspace, the tests' build of the command serves here too.
    let (build, profile, scripts) = match is_benchmark {
        true => ("--release", "release", &["bench"][..]),
        false => ("--workspace --bin pfsp --test planner", "debug", &["lint", "types", "test"][..]),
    };
    command(&format!("cargo build --quiet {build}")).check()?;
    let pfsp = target_dir().join(profile).join("pfsp");
    let npm = |words: &str| {
        let mut npm = command(words);
        npm.current_dir(root().join(Path::new("crates/pfsp-web/browser")));
        npm.env("PFSP", &pfsp).env("PAGE", &page).check()
    };
    npm("npm ci --silent")?;
    scripts.iter().try_for_each(|script| npm(&format!("npm run --silent {script}")))
}
