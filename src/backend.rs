//! The choice of instruction set.

use std::str::FromStr;
use std::sync::OnceLock;
use std::{env, fmt};

use polyntt_kernels::Platform;

use crate::{Error, Result};

/// An instruction set for the kernels. All of them give the same results, bit for bit.
///
/// ```
/// use polyntt::{Backend, Zn};
///
/// let ring = Zn::new(17)?.with_backend(Backend::Scalar)?;
/// assert_eq!(ring.backend().to_string(), "scalar");
/// # Ok::<(), polyntt::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// Portable code.
    Scalar,
    /// x86-64 with AVX2, FMA and BMI2.
    Avx2,
    /// x86-64 with AVX-512 F, DQ, BW and VL. Uses IFMA where the CPU has it.
    Avx512,
    /// 64-bit ARM.
    Neon,
}

impl Backend {
    const ALL: [Self; 4] = [Self::Scalar, Self::Avx2, Self::Avx512, Self::Neon];

    /// The back end that new rings use: the one that `POLYNTT_BACKEND` names, or else the fastest
    /// that this CPU runs. The variable is read once. It also takes `avx512-no-ifma`, for
    /// AVX-512 without its 52-bit multiplier.
    ///
    /// # Errors
    /// The variable names no back end, or one that this CPU lacks.
    pub fn detect() -> Result<Self> {
        default_platform().map(Self::of)
    }

    /// The back ends that this CPU runs, slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().filter(|backend| backend.platform().is_ok())
    }

    /// The name that `POLYNTT_BACKEND` and `parse` take.
    pub fn name(self) -> &'static str {
        match self {
            Self::Scalar => "scalar",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
            Self::Neon => "neon",
        }
    }

    pub(crate) fn of(platform: Platform) -> Self {
        let named = |backend: &Self| platform.name().starts_with(backend.name());
        Self::ALL.into_iter().find(named).unwrap_or(Self::Scalar)
    }

    pub(crate) fn platform(self) -> Result<Platform> {
        self.platforms().last().ok_or(Error::BackendUnavailable { backend: self })
    }

    /// Slowest first.
    fn platforms(self) -> impl Iterator<Item = Platform> {
        Platform::available().filter(move |&platform| Self::of(platform) == self)
    }
}

/// The platform of [`Backend::detect`].
pub(crate) fn default_platform() -> Result<Platform> {
    static CHOICE: OnceLock<Result<Platform>> = OnceLock::new();
    let choose = || match env::var_os("POLYNTT_BACKEND").filter(|name| !name.is_empty()) {
        Some(name) => match name.to_string_lossy() {
            name if name.trim().eq_ignore_ascii_case("avx512-no-ifma") => {
                Backend::Avx512.platforms().next()
            }
            name => return name.parse::<Backend>()?.platform(),
        }
        .ok_or(Error::BackendUnavailable { backend: Backend::Avx512 }),
        None => Ok(Platform::available().last().unwrap_or(Platform::SCALAR)),
    };
    CHOICE.get_or_init(choose).clone()
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Backend {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let found = Self::ALL.into_iter().find(|b| b.name().eq_ignore_ascii_case(name.trim()));
        found.ok_or_else(|| Error::UnknownBackend { name: name.into() })
    }
}
