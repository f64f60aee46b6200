//! Each of the shipped kernels, on a GPU or on the stand-in for its driver.

mod edges;

use pfsp_backend::conformance::check_instance;
use pfsp_cuda::Cuda;

#[test]
fn each_kernel_conforms_at_its_edges() {
    let cuda = Cuda::new().unwrap();
    for shop in edges::shops() {
        check_instance(&cuda, &shop, 0).unwrap();
    }
}
