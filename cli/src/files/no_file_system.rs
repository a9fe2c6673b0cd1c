//! What stands for `file_system.rs` on a system that can only be asked to store each file.

use std::fs::Metadata;
use std::io;
use std::path::Path;

pub enum FileSystem {}

impl FileSystem {
    pub fn open(_: &Path) -> Option<Self> {
        None
    }

    pub fn holds(&self, _: &Metadata) -> bool {
        match *self {}
    }

    pub fn store(&self) -> io::Result<bool> {
        match *self {}
    }
}
