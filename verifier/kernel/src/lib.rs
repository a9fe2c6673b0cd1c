//! The trusted kernel that checks subcert certificates.
