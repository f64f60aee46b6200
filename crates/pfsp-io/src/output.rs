use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::Error;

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
            || given.to_string_lossy().ends_with('/')
        {
            return Err(cannot(io::Error::other("it is a folder")));
        }
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return Ok(Self { given: given.to_owned(), target: given.to_owned(), is_stream: true });
        }
        let target = resolve(given).map_err(cannot)?;
        if inputs.iter().any(|input| fs::canonicalize(input).is_ok_and(|input| input == target)) {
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

    /// Whether writing one would replace the other.
    pub fn collides_with(&self, other: &Self) -> bool {
        !self.is_stream && self.target == other.target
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
            .prefix(".pfsp-")
            .make_in(self.target.parent().unwrap_or(Path::new(".")), create)
    }
}

fn resolve(path: &Path) -> io::Result<PathBuf> {
    match fs::canonicalize(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
            let missing = |_| io::Error::other("its folder does not exist");
            let folder = fs::canonicalize(folder.unwrap_or(Path::new("."))).map_err(missing)?;
            Ok(folder.join(path.file_name().ok_or(error)?))
        }
        resolved => resolved,
    }
}

fn cannot_write(path: &Path, error: io::Error) -> Error {
    Error::io(format_args!("cannot write it: {error}")).at(path.display())
}
