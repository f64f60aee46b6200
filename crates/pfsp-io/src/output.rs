use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{self, Component, Path, PathBuf, Prefix};
use std::sync::{PoisonError, RwLock};

use pfsp_settings::Error;
use tempfile::NamedTempFile;

const DRAFT_PREFIX: &str = ".pfsp-";
/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// Shared by all who have a hidden file, or one that is half written.
static UNTIDY: RwLock<()> = RwLock::new(());

/// A path that was found writable before the work began, and is replaced atomically: a reader, or
/// a crash, sees the old content or the new, never a part.
///
/// Where a new file could not stand in for the old, because that has further hard links, an owner that
/// this user cannot give, or a folder that is closed to new files, it is written in place,
/// once there is sure to be room.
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
        let is_special = existing.as_ref().is_some_and(|metadata| !metadata.is_file());
        let is_stream = is_special || is_device(given) || descriptor(given).is_some();
        if is_special || is_device(given) {
            return Ok(Self { given: given.to_owned(), target: given.to_owned(), is_stream: true });
        }
        let (target, _untidy) = (resolve(given).map_err(cannot)?, UNTIDY.read());
        let mut inputs = inputs.iter().filter_map(|input| fs::canonicalize(input).ok());
        if inputs.any(|input| name_one_file(&input, &target)) {
            return Err(cannot(io::Error::other("it is an input. Choose another name")));
        }
        let output = Self { given: given.to_owned(), target, is_stream };
        match existing {
            Some(old) if old.permissions().readonly() => Err(io::Error::other("it is read-only")),
            Some(_) => OpenOptions::new().append(true).open(&output.target).map(drop),
            None => output.draft().map(drop),
        }
        .map_err(cannot)?;
        Ok(output)
    }

    /// The path as it was given.
    pub fn path(&self) -> &Path {
        &self.given
    }

    /// Whether it is a device, a pipe, or a file that is open already, as `/dev/stderr` may be.
    /// Those are written to, not replaced, so write only once.
    pub fn is_stream(&self) -> bool {
        self.is_stream
    }

    /// Whether writing one would replace the other, as `Plan.csv` does `plan.csv` on some file systems.
    pub fn collides_with(&self, other: &Self) -> bool {
        let _untidy = UNTIDY.read();
        !self.is_stream && name_one_file(&self.target, &other.target)
    }

    /// Replaces the file's content.
    pub fn write(&self, content: impl AsRef<[u8]>) -> Result<(), Error> {
        self.replace(content.as_ref()).map_err(|error| cannot_write(&self.given, error))
    }

    /// Calls `end` when no output is half written, and lets no other begin meanwhile. A program that
    /// exits there, as on a signal, leaves no hidden file behind.
    pub fn when_tidy<T>(end: impl FnOnce() -> T) -> T {
        let _tidy = UNTIDY.write().unwrap_or_else(PoisonError::into_inner);
        end()
    }

    fn replace(&self, content: &[u8]) -> io::Result<()> {
        if self.is_stream {
            // A copy of the descriptor shares its position with what else is written there.
            let own = descriptor(&self.given).and_then(standard_stream);
            return own
                .map_or_else(|| OpenOptions::new().append(true).open(&self.given), Ok)?
                .write_all(content);
        }
        let _untidy = UNTIDY.read();
        let draft = match fs::metadata(&self.target) {
            Ok(old) => self.stand_in(&old)?,
            Err(_) => Some(self.draft()?),
        };
        let Some(mut draft) = draft else { return self.overwrite(content) };
        draft.write_all(content)?;
        draft.as_file().sync_all()?;
        draft.persist(&self.target).map(drop).map_err(|error| error.error)
    }

    /// Leaves the old content as it is if the new has no room.
    fn overwrite(&self, content: &[u8]) -> io::Result<()> {
        // Some file systems need new blocks even for bytes that are replaced. The trial has no name.
        if let Ok(mut trial) = tempfile::tempfile_in(self.folder()) {
            trial.write_all(content).and_then(|()| trial.sync_all())?;
        }
        let mut file = OpenOptions::new().write(true).open(&self.target)?;
        let (old, new) = (file.seek(SeekFrom::End(0))?, content.len() as u64);
        // Spaces, since a text that ends in them is still whole.
        let mut padding = io::repeat(b' ').take(new.saturating_sub(old));
        if let Err(error) = io::copy(&mut padding, &mut file).and_then(|_| file.sync_all()) {
            return file.set_len(old).and(Err(error));
        }
        file.rewind()?;
        file.write_all(content)?;
        file.set_len(new).and_then(|()| file.sync_all())
    }

    /// A draft that nobody could tell from the old file, if there can be one.
    fn stand_in(&self, old: &Metadata) -> io::Result<Option<NamedTempFile>> {
        let draft = match self.draft() {
            Err(error) if error.kind() == io::ErrorKind::PermissionDenied => return Ok(None),
            draft => draft?,
        };
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            if old.nlink() > 1 || fchown(draft.as_file(), Some(old.uid()), Some(old.gid())).is_err()
            {
                return Ok(None);
            }
        }
        draft.as_file().set_permissions(old.permissions()).map(|()| Some(draft))
    }

    /// A new file beside the target, with the permissions that any new file gets.
    fn draft(&self) -> io::Result<NamedTempFile> {
        let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
        tempfile::Builder::new().prefix(DRAFT_PREFIX).make_in(self.folder(), create)
    }

    fn folder(&self) -> &Path {
        self.target.parent().unwrap_or(Path::new("."))
    }
}

/// The path, and each that its links lead to in turn.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let next = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(MOST_LINKS)
}

/// The number of the descriptor that a name such as `/dev/stderr` or `/dev/fd/3` stands for.
fn descriptor(path: &Path) -> Option<u32> {
    links(path).find_map(|link| {
        let folder = fs::canonicalize(link.parent()?).ok()?;
        let lists_them =
            folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev"));
        link.file_name()?.to_str()?.parse().ok().filter(|_| lists_them)
    })
}

#[cfg(unix)]
fn standard_stream(descriptor: u32) -> Option<File> {
    use std::os::fd::AsFd;
    let copy = match descriptor {
        1 => io::stdout().as_fd().try_clone_to_owned(),
        2 => io::stderr().as_fd().try_clone_to_owned(),
        _ => return None,
    };
    copy.ok().map(File::from)
}

#[cfg(not(unix))]
fn standard_stream(_: u32) -> Option<File> {
    None
}

/// A link that leads nowhere yet stays a link, and its target is made.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    match fs::canonicalize(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            // On Windows this drops a name's last dots and spaces, as opening the file would.
            let path = path::absolute(links(path).last().unwrap_or_default())?;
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
    // Only plain files are opened, since a pipe would wait for its other end.
    let are_linked =
        || one.is_file() && other.is_file() && same_file::is_same_file(one, other).unwrap_or(false);
    one == other || are_linked() || ask().unwrap_or(false)
}

fn cannot_write(path: &Path, error: io::Error) -> Error {
    Error::new(pfsp_settings::ErrorKind::Io, format!("cannot write it: {error}"))
        .with_source(error)
        .in_file(&path.display().to_string())
}
