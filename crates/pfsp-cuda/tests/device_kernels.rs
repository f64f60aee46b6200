//! Each of the shipped kernels, on a GPU or on the stand-in for its driver.

use pfsp_backend::conformance::check_instance;
use pfsp_cuda::Cuda;
use pfsp_cuda::internal::edge_shops;

#[test]
fn each_kernel_conforms_at_its_edges() {
    let cuda = Cuda::new().unwrap();
    for shop in edge_shops().unwrap() {
        check_instance(&cuda, &shop, 0).unwrap();
    }
}
