//! Verifies subcert certificates against their sources.
