use pfsp_settings::{BackendName, Error as Refusal, Setting};
use pfsp_solver::backend::{Backend, Scalar, Simd};

use crate::error::Error;

/// The backend of this name. A GPU needs the feature `cuda`, and if none can be used, the error says why.
pub fn open_backend(name: BackendName) -> Result<Box<dyn Backend>, Error> {
    match name {
        BackendName::Auto | BackendName::Simd => Ok(Box::new(Simd::new())),
        BackendName::Scalar => Ok(Box::new(Scalar)),
        _ => gpu()
            .map_err(|why| Refusal::invalid(why).in_setting(Setting::Backend.to("cuda")).into()),
    }
}

#[cfg(feature = "cuda")]
fn gpu() -> Result<Box<dyn Backend>, String> {
    Ok(Box::new(pfsp_cuda::Cuda::new().map_err(|error| error.to_string())?))
}

#[cfg(not(feature = "cuda"))]
fn gpu() -> Result<Box<dyn Backend>, String> {
    Err("this pfsp was built without it. Build it with `--features cuda`, or use the simd backend."
        .into())
}
