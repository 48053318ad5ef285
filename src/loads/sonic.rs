//! The response of a panel or shell to noise (Goksel, 2013, sections 5.3 and 5.4).

use std::f64::consts::{PI, TAU};

/// The pressure of 0 dB, in MPa.
const REFERENCE: f64 = 20e-12;

/// The spectral density of pressure (Eq. 5.4), for a `level` in dB that is even across a band
/// `bandwidth` times as wide as its `frequency`. The unit of pressure is this many `megapascals`.
pub fn sound_spectral_density(level: f64, frequency: f64, bandwidth: f64, megapascals: f64) -> f64 {
    (REFERENCE / megapascals).powi(2) * 10f64.powf(level / 10.0) / (bandwidth * frequency)
}

/// The root-mean-square response of one mode by Miles' equation (Eq. 5.3), under a one-sided
/// density that is flat around its `frequency`. `q` is the amplification at resonance.
pub fn miles(spectral_density: f64, frequency: f64, q: f64) -> f64 {
    (PI / 2.0 * frequency * q * spectral_density).sqrt()
}

/// A thin cylindrical shell's natural frequency in Hz, from its mode's frequency `parameter`
/// (Eq. 5.1), in any consistent units.
pub fn shell_frequency(
    parameter: f64,
    radius: f64,
    modulus: f64,
    density: f64,
    poisson: f64,
) -> f64 {
    parameter * (modulus / (density * (1.0 - poisson * poisson))).sqrt() / (TAU * radius)
}
