//! Lets a long native call notice a deadline or Ctrl-C.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

const POLL_EVERY: Duration = Duration::from_millis(20);

/// A deadline and a cancel flag, shared by all threads of one search.
pub struct Watch {
    deadline: Option<Instant>,
    cancelled: AtomicBool,
    /// Asks the host whether to stop. Python runs signal handlers on one thread only, so this
    /// is called from the thread that made the watch and no other.
    poll: Box<dyn Fn() -> bool + Send + Sync>,
    owner: ThreadId,
    polled: Mutex<Instant>,
}

impl Watch {
    pub fn new(seconds: Option<f64>, poll: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        let now = Instant::now();
        let allowed = seconds.and_then(|s| Duration::try_from_secs_f64(s.max(0.0)).ok());
        Self {
            deadline: allowed.and_then(|allowed| now.checked_add(allowed)),
            cancelled: AtomicBool::new(false),
            poll: Box::new(poll),
            owner: thread::current().id(),
            polled: Mutex::new(now),
        }
    }

    /// A watch that expires only when cancelled.
    pub fn unlimited() -> Self {
        Self::new(None, || false)
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Whether someone has asked to stop, whatever the time.
    pub fn is_cancelled(&self) -> bool {
        self.expired() && self.cancelled.load(Relaxed)
    }

    /// Tells whether to go on with work that may outlast the deadline until `grace` from now.
    pub fn with_grace(&self, grace: Duration) -> impl Fn() -> bool + Sync {
        let began = Instant::now();
        move || !self.expired() || began.elapsed() < grace
    }

    /// Whether work should stop now. Reads the clock, so call it every few microseconds at most.
    pub fn expired(&self) -> bool {
        let now = Instant::now();
        if thread::current().id() == self.owner && self.poll_is_due(now) && (self.poll)() {
            self.cancel();
        }
        self.cancelled.load(Relaxed) || self.deadline.is_some_and(|deadline| now >= deadline)
    }

    fn poll_is_due(&self, now: Instant) -> bool {
        let Ok(mut polled) = self.polled.lock() else { return false };
        let due = now - *polled >= POLL_EVERY;
        if due {
            *polled = now;
        }
        due
    }
}
