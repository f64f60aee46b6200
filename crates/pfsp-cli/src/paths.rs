//! Output paths, which are checked before the work: against the inputs, and against each other.

use std::io;
use std::path::Path;

use anyhow::{Result, ensure};
use pfsp_io::OutputFile;
use pfsp_plan::Output;
use same_file::Handle;

use crate::failures::Failures;
use crate::interrupt::handle_signals;

/// Endings that promise a format. Others, such as `.txt`, promise none, and any output may have them.
const FORMATS: &str = "csv tsv json html htm svg xlsx xlsm xls ods pdf ps eps png jpg jpeg gif bmp tif tiff webp doc docx odt rtf ppt pptx xml yaml yml md zip gz";

/// A file, and what goes into it.
pub(crate) struct Target {
    pub(crate) output: Output,
    pub(crate) file: OutputFile,
}

pub(crate) struct Paths<'a> {
    pub(crate) inputs: Vec<&'a Path>,
    taken: Vec<OutputFile>,
    targets: Vec<Target>,
    failures: Failures,
}

impl<'a> Paths<'a> {
    pub(crate) fn new(inputs: impl IntoIterator<Item = &'a Path>) -> Self {
        Self {
            inputs: inputs.into_iter().collect(),
            taken: Vec::new(),
            targets: Vec::new(),
            failures: Failures::default(),
        }
    }

    /// `endings` are those of the formats that the output can have. A path that will not do is kept
    /// for [`Paths::finish`], so that all of them are named at once.
    pub(crate) fn prepare(&mut self, path: Option<&Path>, endings: &[&str]) -> Option<OutputFile> {
        let checked = self.check(path?, endings);
        let file = self.failures.keep(checked)?;
        self.taken.push(file.clone());
        Some(file)
    }

    /// The same for one of a front's `outputs`: the one whose ending the name has, or else the first.
    pub(crate) fn add(&mut self, path: Option<&Path>, outputs: &[Output]) {
        let endings: Vec<&str> =
            outputs.iter().flat_map(|output| output.endings()).copied().collect();
        if let Some(file) = self.prepare(path, &endings) {
            self.targets.push(Target {
                output: Output::by_ending(file.path(), outputs).unwrap_or(outputs[0]),
                file,
            });
        }
    }

    pub(crate) fn finish(self) -> Result<Vec<Target>> {
        self.failures.finish().map(|()| self.targets)
    }

    fn check(&self, path: &Path, endings: &[&str]) -> Result<OutputFile> {
        let name = path.display();
        let dash = Path::new("-");
        ensure!(path != dash, "an output needs a file name. For standard output, use --format.");
        handle_signals()?;
        let file = OutputFile::prepare(path, &self.inputs);
        // Replacing a file that the shell has redirected would lose the input, or what is printed.
        let is_behind = |stream: io::Result<Handle>| {
            path.is_file()
                && stream.is_ok_and(|stream| Handle::from_path(path).is_ok_and(|own| own == stream))
        };
        let is_replaced =
            |stream| !file.as_ref().is_ok_and(OutputFile::is_stream) && is_behind(stream);
        ensure!(!is_replaced(Handle::stdout()), "{name}: standard output goes there too");
        ensure!(!is_replaced(Handle::stderr()), "{name}: standard error goes there too");
        ensure!(
            !(self.inputs.contains(&dash) && is_behind(Handle::stdin())),
            "{name}: cannot write it: it is an input. Choose another name"
        );
        // Windows locks such a file, and the words above explain that better than its error.
        let file = file?;
        let is_other = |ending: &&str| has_ending(path, ending) && !endings.contains(ending);
        if let Some(other) = FORMATS.split(' ').find(is_other) {
            let endings = endings.join(" or .");
            anyhow::bail!(
                "{name}: this output cannot be written as .{other}. End its name in .{endings}"
            );
        }
        ensure!(
            !self.taken.iter().any(|other| other.collides_with(&file)),
            "{name}: it is named for two outputs"
        );
        Ok(file)
    }
}

pub(crate) fn has_ending(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending))
}
