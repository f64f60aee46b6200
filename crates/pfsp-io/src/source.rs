//! An input's name and bytes, from the disk or from anywhere else.

use std::io::Read;
use std::path::Path;

use pfsp_core::Instance;
use pfsp_core::taillard::Benchmark;
use pfsp_settings::Error;
use pfsp_text::internal::source::{self, MAX_INPUT_BYTES};

/// A file's content.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct InputFile {
    /// It is for messages, and names the instance.
    pub name: String,
    /// Its bytes.
    pub bytes: Vec<u8>,
}

impl InputFile {
    /// From bytes at hand.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into() }
    }

    /// Reads a file, unless it is larger than any instance may be.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        source::read_file(path.as_ref(), MAX_INPUT_BYTES).map(|(name, bytes)| Self { name, bytes })
    }

    /// Reads a stream to its end, with the same limit.
    pub fn read(name: &str, stream: impl Read) -> Result<Self, Error> {
        let bytes = source::read_stream(stream, MAX_INPUT_BYTES);
        Ok(Self::new(name, bytes.map_err(|error| error.in_file(name))?))
    }
}

/// Where an instance comes from.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Source {
    /// A file that is still to be read.
    File(InputFile),
    /// One that is made already.
    Instance(Box<Instance>),
}

impl Source {
    /// A file or, if there is none of that name, one of Taillard's instances such as `ta001`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let (path, name) = (path.as_ref(), path.as_ref().to_string_lossy());
        match Benchmark::named(&name) {
            Ok(benchmark) if !path.is_file() => Ok(benchmark.instance().into()),
            _ if path.exists() => InputFile::open(path).map(Self::File),
            _ => Err(Error::new(
                pfsp_settings::ErrorKind::Io,
                "there is no such file, and it is not one of Taillard's instances, ta001 to ta120",
            )
            .in_file(&name)),
        }
    }
}

impl From<InputFile> for Source {
    fn from(file: InputFile) -> Self {
        Self::File(file)
    }
}

impl From<Instance> for Source {
    fn from(instance: Instance) -> Self {
        Self::Instance(instance.into())
    }
}
