//! SIGINT and SIGTERM: catching them, and telling a key press from another program's signal.

use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use signal_hook::consts::{SIGINT, SIGTERM};

/// A request to stop.
#[derive(Clone, Copy, PartialEq)]
pub enum Signal {
    /// SIGINT from the terminal.
    #[cfg_attr(not(unix), allow(dead_code))]
    CtrlC,
    /// SIGINT from a program.
    Interrupt,
    Terminate,
}

/// The signals that have come and are not yet taken.
pub struct Signals(inbox::Inbox);

impl Signals {
    /// From now on, either signal sets `flag` and no longer ends the process.
    pub fn catch(flag: &Arc<AtomicBool>) -> io::Result<Self> {
        // Handlers run in this order, so whoever sees the flag also finds the signal.
        let inbox = inbox::open()?;
        for number in [SIGINT, SIGTERM] {
            signal_hook::flag::register(number, flag.clone())?;
        }
        Ok(Self(inbox))
    }

    pub fn take(&mut self) -> Option<Signal> {
        inbox::take(&mut self.0)
    }
}

/// Ends the process as Ctrl-C would have. Only that tells a shell to leave its loop or script.
pub fn die_by_sigint() {
    _ = signal_hook::low_level::emulate_default_handler(SIGINT);
}

#[cfg(unix)]
mod inbox {
    use signal_hook::iterator::SignalsInfo;
    use signal_hook::iterator::exfiltrator::WithRawSiginfo;

    use super::{SIGINT, SIGTERM, Signal, io};

    pub type Inbox = SignalsInfo<WithRawSiginfo>;

    pub fn open() -> io::Result<Inbox> {
        Inbox::new([SIGINT, SIGTERM])
    }

    pub fn take(inbox: &mut Inbox) -> Option<Signal> {
        let info = inbox.pending().next()?;
        // Linux gives the kernel's own signals a code above 0. macOS gives them no sender.
        #[cfg(not(target_vendor = "apple"))]
        let is_from_kernel = info.si_code > 0;
        #[cfg(target_vendor = "apple")]
        let is_from_kernel = info.si_pid == 0;
        Some(match info.si_signo {
            SIGINT if is_from_kernel => Signal::CtrlC,
            SIGINT => Signal::Interrupt,
            _ => Signal::Terminate,
        })
    }
}

#[cfg(not(unix))]
mod inbox {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::{Arc, SIGINT, SIGTERM, Signal, io};

    pub type Inbox = Arc<AtomicUsize>;

    pub fn open() -> io::Result<Inbox> {
        let inbox = Inbox::default();
        for number in [SIGINT, SIGTERM] {
            signal_hook::flag::register_usize(number, inbox.clone(), number as usize)?;
        }
        Ok(inbox)
    }

    pub fn take(inbox: &mut Inbox) -> Option<Signal> {
        match inbox.swap(0, Ordering::Relaxed) as i32 {
            SIGINT => Some(Signal::Interrupt),
            SIGTERM => Some(Signal::Terminate),
            _ => None,
        }
    }
}
