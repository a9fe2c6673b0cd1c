//! Lets another checker see every certificate that these tests give to the kernel.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

use subcert_certificate::current::Certificate;
use subcert_kernel::{Checked, Refusal};

/// The kernel's verdict. The certificate is also written to the folder `SUBCERT_KERNEL_SAMPLES`, if
/// that is set, so tests call this and not the kernel itself.
pub fn check(certificate: &Certificate) -> Result<Checked, Refusal> {
    if let Some(folder) = std::env::var_os("SUBCERT_KERNEL_SAMPLES") {
        let (bytes, mut name) = (certificate.to_binary(), DefaultHasher::new());
        bytes.hash(&mut name);
        let path = Path::new(&folder).join(format!("{:x}.subcert", name.finish()));
        std::fs::write(path, bytes).unwrap();
    }
    subcert_kernel::current::check(certificate)
}

/// For a test of thousands of random certificates. The other checker is shown mutants of every
/// sample, and these would crowd the rest out.
pub fn accepts_without_sample(certificate: &Certificate) -> bool {
    subcert_kernel::current::check(certificate).is_ok()
}
