use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::{self, Component, Path, PathBuf, Prefix};

use pfsp_settings::Error;
use tempfile::NamedTempFile;

const DRAFT_PREFIX: &str = ".pfsp-";

/// A path that was found writable before the work began, and is replaced atomically: a reader, or
/// a crash, sees the old content or the new, never a part.
#[derive(Debug, Clone)]
pub struct OutputFile {
    given: PathBuf,
    /// With links resolved, so that the file is replaced and not the link.
    target: PathBuf,
    is_stream: bool,
}

impl OutputFile {
    /// Checks that `path` can be written, and is none of `inputs`. Nothing is changed yet.
    pub fn prepare(path: impl AsRef<Path>, inputs: &[&Path]) -> Result<Self, Error> {
        let given = path.as_ref();
        let cannot = |error| cannot_write(given, error);
        let existing = fs::metadata(given).ok();
        if existing.as_ref().is_some_and(fs::Metadata::is_dir)
            || given.to_string_lossy().ends_with(path::is_separator)
        {
            return Err(cannot(io::Error::other("it is a folder")));
        }
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) || is_device(given) {
            return Ok(Self { given: given.to_owned(), target: given.to_owned(), is_stream: true });
        }
        let target = resolve(given).map_err(cannot)?;
        let mut inputs = inputs.iter().filter_map(|input| fs::canonicalize(input).ok());
        if inputs.any(|input| name_one_file(&input, &target)) {
            return Err(cannot(io::Error::other("it is an input. Choose another name")));
        }
        if existing.is_some_and(|metadata| metadata.permissions().readonly()) {
            return Err(cannot(io::Error::other("it is read-only")));
        }
        let output = Self { given: given.to_owned(), target, is_stream: false };
        output.draft().map_err(cannot)?;
        Ok(output)
    }

    /// The path as it was given.
    pub fn path(&self) -> &Path {
        &self.given
    }

    /// Whether it is a device or a pipe. Those are written to, not replaced, so write only once.
    pub fn is_stream(&self) -> bool {
        self.is_stream
    }

    /// Whether writing one would replace the other, as `Plan.csv` does `plan.csv` on some file systems.
    pub fn collides_with(&self, other: &Self) -> bool {
        !self.is_stream && name_one_file(&self.target, &other.target)
    }

    /// Replaces the file's content.
    pub fn write(&self, content: impl AsRef<[u8]>) -> Result<(), Error> {
        self.replace(content.as_ref()).map_err(|error| cannot_write(&self.given, error))
    }

    fn replace(&self, content: &[u8]) -> io::Result<()> {
        if self.is_stream {
            return OpenOptions::new().append(true).open(&self.target)?.write_all(content);
        }
        let mut draft = self.draft()?;
        draft.write_all(content)?;
        if let Ok(old) = fs::metadata(&self.target) {
            draft.as_file().set_permissions(old.permissions())?;
        }
        draft.as_file().sync_all()?;
        draft.persist(&self.target).map(drop).map_err(|error| error.error)
    }

    /// A new file beside the target, with the permissions that any new file gets.
    fn draft(&self) -> io::Result<NamedTempFile> {
        let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
        tempfile::Builder::new()
            .prefix(DRAFT_PREFIX)
            .make_in(self.target.parent().unwrap_or(Path::new(".")), create)
    }
}

fn resolve(path: &Path) -> io::Result<PathBuf> {
    match fs::canonicalize(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            // On Windows this drops a name's last dots and spaces, as opening the file would.
            let path = path::absolute(path)?;
            let missing = |_| io::Error::other("its folder does not exist");
            let folder = fs::canonicalize(path.parent().unwrap_or(&path)).map_err(missing)?;
            Ok(folder.join(path.file_name().ok_or(error)?))
        }
        resolved => resolved,
    }
}

/// Windows' `NUL`, `CON` and named pipes, which have no metadata to tell them by.
fn is_device(path: &Path) -> bool {
    path::absolute(path).is_ok_and(|path| match path.components().next() {
        Some(Component::Prefix(prefix)) => matches!(prefix.kind(), Prefix::DeviceNS(_)),
        _ => false,
    })
}

/// Of two resolved paths, which need not exist. File systems differ in which names they tell apart,
/// by case and by the spelling of accents, so this one is asked, in a scratch folder.
fn name_one_file(one: &Path, other: &Path) -> bool {
    let ask = || {
        let folder = one.parent()?;
        same_file::is_same_file(folder, other.parent()?).ok().filter(|&is_same| is_same)?;
        let scratch = tempfile::Builder::new().prefix(DRAFT_PREFIX).tempdir_in(folder).ok()?;
        fs::write(scratch.path().join(one.file_name()?), "").ok()?;
        Some(scratch.path().join(other.file_name()?).exists())
    };
    one == other || ask().unwrap_or(false)
}

fn cannot_write(path: &Path, error: io::Error) -> Error {
    Error::io(format_args!("cannot write it: {error}")).in_file(&path.display().to_string())
}
