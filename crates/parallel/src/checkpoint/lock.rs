//! Keeping two runs from using one checkpoint.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

use same_file::Handle;

use super::{name, refusal, sibling};
use crate::Error;

/// A lock on a file beside the checkpoint, which is itself replaced at every save. The system frees
/// the lock when its process dies, so a file that is left behind does no harm.
pub(super) struct Lock {
    path: PathBuf,
    _file: Handle,
}

impl Lock {
    pub fn take(checkpoint: &Path) -> Result<Self, Error> {
        let path = sibling(checkpoint, ".lock");
        let attempt = || -> Result<Option<Handle>, TryLockError> {
            let file = File::options()
                .write(true)
                .create(true)
                .truncate(false)
                .open(&path)
                .map_err(TryLockError::Error)?;
            file.try_lock()?;
            // The last owner may have deleted the file between the opening and the locking.
            let file = Handle::from_file(file).map_err(TryLockError::Error)?;
            match Handle::from_path(&path) {
                Err(error) if error.kind() != io::ErrorKind::NotFound => {
                    Err(TryLockError::Error(error))
                }
                present => Ok(present.is_ok_and(|present| present == file).then_some(file)),
            }
        };
        loop {
            match attempt() {
                Ok(Some(file)) => return Ok(Self { path, _file: file }),
                Ok(None) => {}
                Err(TryLockError::WouldBlock) => {
                    return Err(refusal(checkpoint, "another run is using it"));
                }
                Err(TryLockError::Error(error)) => {
                    return Err(Error::io(format_args!(
                        "lock the checkpoint {}",
                        name(checkpoint)
                    ))(error));
                }
            }
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        _ = fs::remove_file(&self.path);
    }
}
