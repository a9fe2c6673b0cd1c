//! The entry point of format 1 checks as much as that of every version.

use subcert_certificate::decode;
use subcert_kernel::{Reason, check, current};

#[test]
fn it_accepts_and_refuses_the_same() {
    let file = include_bytes!("../../../certificate/tests/golden/format-1.subcert");
    let mut certificate = decode(file).unwrap();
    let checked = current::check(&certificate.clone().into()).unwrap();
    assert_eq!(check(&certificate), Ok(checked));
    certificate.theorems[0].blocks.clear();
    assert_eq!(check(&certificate).unwrap_err().reason, Reason::Empty);
}
