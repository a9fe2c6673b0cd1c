//! Alone in its process, because it looks at rayon's global pool.

#[test]
fn a_small_certificate_starts_no_thread() {
    let file = include_bytes!("../../../certificate/tests/golden/format-1.subcert");
    let certificate = subcert_certificate::current::decode(file).unwrap();
    assert!(subcert_kernel::current::check(&certificate).is_ok());
    assert!(rayon::ThreadPoolBuilder::new().build_global().is_ok());
}
