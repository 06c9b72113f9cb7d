//! Which instructions the runtime uses. The back ends and the elementary functions both follow this.

use std::sync::atomic::{AtomicU8, Ordering};

use crate::stop::stop;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Avx512,
    Avx2,
    Neon,
    Portable,
}

const FASTEST_FIRST: [Level; 4] = [Level::Avx512, Level::Avx2, Level::Neon, Level::Portable];

/// A place in `FASTEST_FIRST`, or beyond it before the choice.
static ACTIVE: AtomicU8 = AtomicU8::new(u8::MAX);

impl Level {
    pub fn name(self) -> &'static str {
        ["avx512", "avx2", "neon", "portable"][self as usize]
    }

    pub fn is_supported(self) -> bool {
        #[cfg(target_arch = "x86_64")]
        match self {
            Self::Avx512 => {
                Self::Avx2.is_supported()
                    && is_x86_feature_detected!("avx512f")
                    && is_x86_feature_detected!("avx512vl")
            }
            Self::Avx2 => is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma"),
            Self::Neon => false,
            Self::Portable => true,
        }
        #[cfg(target_arch = "aarch64")]
        {
            matches!(self, Self::Neon | Self::Portable)
        }
    }

    /// The CPU must support it.
    pub fn activate(self) {
        ACTIVE.store(self as u8, Ordering::Relaxed);
    }
}

/// The level that FORTIVAL_BACKEND names, or else the fastest. The error is a message.
pub fn requested() -> Result<Level, String> {
    let supported = || FASTEST_FIRST.into_iter().filter(|level| level.is_supported());
    let request = std::env::var_os("FORTIVAL_BACKEND").unwrap_or_default();
    let request = request.to_string_lossy();
    let name = request.trim().to_ascii_lowercase();
    supported().find(|level| name.is_empty() || level.name() == name).ok_or_else(|| {
        let known = FASTEST_FIRST.iter().any(|level| level.name() == name);
        let fault = if known { "which this CPU lacks" } else { "which is not a back end" };
        let choices: Vec<_> = supported().map(Level::name).collect();
        format!("FORTIVAL_BACKEND is '{request}', {fault}; unset it or choose from: {}", choices.join(", "))
    })
}

/// Ends the process with status 2 if FORTIVAL_BACKEND cannot be obeyed.
#[inline]
pub fn active() -> Level {
    chosen().unwrap_or_else(choose)
}

/// `None` before the first use.
#[inline]
pub fn chosen() -> Option<Level> {
    let place = ACTIVE.load(Ordering::Relaxed);
    FASTEST_FIRST.into_iter().find(|&level| level as u8 == place)
}

/// Whether the back end in use may use AVX2 and FMA.
#[inline]
pub fn has_avx2() -> bool {
    cfg!(target_arch = "x86_64") && active() != Level::Portable
}

#[cold]
fn choose() -> Level {
    let level = requested().unwrap_or_else(|message| stop(&message));
    level.activate();
    level
}
